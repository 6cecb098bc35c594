"""Report: write an answer as an HTML page. It needs no database."""

from pathlib import Path

from kplex_graphdb.data.answer import Answer, Sweep
from kplex_graphdb.show.report.page import render
from kplex_graphdb.show.report.sections import section_of
from kplex_graphdb.support.output_files import replacing


def report_answer(answer: Answer, title: str | None, is_stored: bool, output: Path) -> None:
    with replacing(output) as file:
        file.write(render([section_of(answer, title, is_stored)]))


def report_sweep(sweep: Sweep, output: Path) -> None:
    sections = [section_of(answer, f"k = {answer.question.k}") for answer in sweep.answers]
    with replacing(output) as file:
        file.write(render(sections, advice=f"Try k = {sweep.suggested_k}. {sweep.reason} {sweep.stop}"))
