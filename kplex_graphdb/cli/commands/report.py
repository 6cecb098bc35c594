"""`kplex report`."""

from pathlib import Path
from typing import Annotated

import typer

from kplex_graphdb.cli.login import opened
from kplex_graphdb.cli.options import ServerFlags, grouped, output_flag
from kplex_graphdb.cli.outputs import check_output, check_report_name
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.support.limits import MOST_REPORTED_RUNS


@grouped
def report(
    *,
    runs: Annotated[
        list[str] | None,
        typer.Argument(metavar="RUN", help=f"Default: the newest {MOST_REPORTED_RUNS}.", show_default=False),
    ] = None,
    output: Annotated[Path, output_flag("FILE", "The file to write.", "-o", "--output")],
    format: Annotated[str, output_flag("NAME", "html (default), or neodash for a NeoDash 2.4 dashboard.")] = "html",
    server: ServerFlags,
) -> None:
    """Write stored runs as one HTML file that opens offline, or as a dashboard.

    \b
    Examples:
      kplex report core -o report.html
      kplex report --format neodash -o dashboard.json
    """
    from kplex_graphdb.usecases.report_stored import write_dashboard, write_html

    if format not in ("html", "neodash"):
        raise InputError(f"There is no report format {format!r}. Choose html or neodash.")
    check_report_name(output, format)
    check_output(output)
    with opened(server) as connection:
        write = write_html if format == "html" else write_dashboard
        with_progress(lambda: write(connection, runs or [], output))
    say(shown(f"Wrote {output}."))
