"""Report: write an answer as an HTML page, or as GraphML. It needs no database."""

from pathlib import Path

from kplex_graphdb.data.answer import Answer, Sweep
from kplex_graphdb.data.member_graph import member_graph_of
from kplex_graphdb.data.run import run_of
from kplex_graphdb.show.graphml import graphml
from kplex_graphdb.show.report.page import Advice, render
from kplex_graphdb.show.report.sections import section_of
from kplex_graphdb.support.output_files import replacing


def report_answer(answer: Answer, title: str | None, is_stored: bool, output: Path) -> None:
    with replacing(output) as file:
        if output.suffix.lower() == ".graphml":
            file.writelines(graphml(run_of(answer), member_graph_of(answer)))
        else:
            file.write(render([section_of(answer, title, is_stored)]))


def report_sweep(sweep: Sweep, title: str | None, output: Path) -> None:
    sections = [section_of(answer, f"k = {answer.question.k}") for answer in sweep.answers]
    with replacing(output) as file:
        file.write(render(sections, Advice(sweep.suggested_k, f"{sweep.reason} {sweep.stop_reason}", title)))
