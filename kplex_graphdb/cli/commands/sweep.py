"""`kplex sweep`."""

from pathlib import Path
from typing import Annotated

from kplex_graphdb.cli.inputs import input_for, question_from
from kplex_graphdb.cli.options import (
    Declared,
    File,
    FileOptions,
    FilterOptions,
    Json,
    Options,
    ServerFlags,
    grouped,
    output_flag,
)
from kplex_graphdb.cli.outputs import check_report, title_of
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.show.terminal.console import print_json, warn
from kplex_graphdb.show.terminal.progress_bar import with_progress


@grouped
def sweep(
    *,
    file: File = None,
    question_options: Annotated[Options, Declared(Question, "sweep")],
    report: Annotated[
        Path | None, output_flag("FILE", "Also write an HTML report with a chart, such as sweep.html.")
    ] = None,
    json: Json = False,
    projection: Annotated[Options, Declared(Projection, "sweep")],
    filters: FilterOptions,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """Find the largest k-plex for each k from 1 upward, and suggest a k.

    \b
    Examples:
      kplex sweep friends.csv
      kplex sweep --label Person --rel-type KNOWS --max-k 6 --report sweep.html
    """
    question = question_from(question_options, "sweep")
    check_report(report, file, "html")
    with input_for(question, file, file_options, projection, filters, server) as (graph, _, _):
        from kplex_graphdb.show.json_output import sweep_as_json
        from kplex_graphdb.show.terminal.results import print_sweep, warn_about_graph
        from kplex_graphdb.usecases.sweep import Sweeper

        sweeper, show = (
            Sweeper(graph, question),
            (lambda swept: print_json(sweep_as_json(swept))) if json else print_sweep,
        )
        try:
            swept = with_progress(sweeper.solve)
        except KeyboardInterrupt:
            warn("Interrupted: these are the results so far." + " No report is written." * bool(report))
            show(sweeper.interrupted())
            raise
    show(swept)
    warn_about_graph(graph)
    if report is not None:
        from kplex_graphdb.usecases.report import report_sweep

        with_progress(lambda: report_sweep(swept, title_of(file), report))
