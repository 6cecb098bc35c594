"""`kplex find`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from kplex_graphdb.cli import answers
from kplex_graphdb.cli.options import (
    File,
    FileFlags,
    Json,
    K,
    MinSize,
    Model,
    NoMemberLabel,
    ProjectionFlags,
    Scheduler,
    ServerFlags,
    Threads,
    TimeLimit,
    Write,
    grouped,
    output_flag,
    question_flag,
)
from kplex_graphdb.cli.report import check_report_name, write_page
from kplex_graphdb.cli.sources import check_output, input_for
from kplex_graphdb.cli.terminal import print_json, warn, watched
from kplex_graphdb.question import Question

if TYPE_CHECKING:
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Result


@grouped
def find(
    *,
    file: File = None,
    k: K,
    model: Model = "plex",
    min_size: MinSize = None,
    containing: Annotated[
        list[str] | None, question_flag("NODE", "A node that the group must hold; repeatable.")
    ] = None,
    top: Annotated[str | None, question_flag("N|all", "Find N groups, each the largest with a new member.")] = None,
    overlap: Annotated[
        int | None, question_flag("M", "Each may share M members with the earlier ones (default: 0).")
    ] = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    algorithm: Annotated[str | None, question_flag("NAME", "kpex (default), kplexs, memo or bnb.")] = None,
    write: Write = None,
    no_member_label: NoMemberLabel = False,
    report: Annotated[Path | None, output_flag("FILE", "Also write an HTML report.")] = None,
    json: Json = False,
    projection: ProjectionFlags,
    server: ServerFlags,
    file_flags: FileFlags,
) -> None:
    """Find the largest k-plex, and prove that none is larger.

    \b
    Examples:
      kplex find --label Person --rel-type KNOWS --show name -k 3 --write core
      kplex find friends.csv -k 2 --time-limit 60 --json
      kplex find --label Account --via Phone --via Device --key id -k 2 --top 10 --write rings
    """
    question = Question(
        k=k,
        model=model,
        algorithm=algorithm,
        min_size=min_size,
        containing=containing,
        top=int(top) if top and re.fullmatch(r"-?\d{1,30}", top) else top,  # type: ignore[arg-type]
        overlap=overlap,
        time_limit=time_limit,
        threads=threads,
        scheduler=scheduler,
    )
    if report is not None:
        check_report_name(report)
        check_output(report, file)
    with input_for(question, file, file_flags, projection, server, write, not no_member_label) as given:
        result = search_and_print(given.graph, given.question, json)
        stored_as = None
        try:
            given.store(result, write, quietly=json)
            stored_as = write
        finally:  # a failed write must not cost the report too
            if report is not None:
                watched(lambda: _write_report(result, file, stored_as, report))


def _write_report(result: "Result", file: str | None, stored_as: str | None, report: Path) -> None:
    from kplex_graphdb.report.runs import from_result

    write_page([from_result(result, Path(file).name if file and file != "-" else None, stored_as)], report)


def search_and_print(graph: "Graph", question: Question, json: bool) -> "Result":
    """On Ctrl-C, print the best group so far before leaving."""
    from kplex_graphdb.solve.find import Finding

    finding = Finding(graph, question)
    try:
        result = watched(finding.run)
    except KeyboardInterrupt:
        finding.record.cancel()
        warn("Interrupted: this is the best so far, and nothing is written.")
        _print(finding.result(), json)
        raise
    _print(result, json)
    return result


def _print(result: "Result", json: bool) -> None:
    if json:
        print_json(result.to_dict())
    else:
        answers.print_result(result)
    answers.warn_about(result)
