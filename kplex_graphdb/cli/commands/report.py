"""`kplex report`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import ServerFlags, grouped, output_flag
from kplex_graphdb.cli.outputs import check_report, format_of
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.terminal.console import say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.support.limits import MAX_REPORTED_RUNS

_RUNS_HELP = (
    f"The stored runs to include (default: the newest {MAX_REPORTED_RUNS}). "
    "GraphML holds one run, and a dashboard opens on one (default: the newest)."
)
_FORMAT_HELP = (
    "html, neodash for a NeoDash dashboard, or graphml for Gephi and Cytoscape "
    "(default: graphml for a .graphml file, otherwise html)."
)


@grouped
def report(
    *,
    runs: Annotated[list[str] | None, typer.Argument(metavar="RUN", help=_RUNS_HELP, show_default=False)] = None,
    output: Annotated[Path, output_flag("FILE", "The file to write.", "-o", "--output")],
    format: Annotated[str | None, output_flag("NAME", _FORMAT_HELP)] = None,
    server: ServerFlags,
) -> None:
    """Write stored runs as one HTML file that opens offline, as a NeoDash dashboard, or as GraphML.

    \b
    Examples:
      kplex report core -o report.html
      kplex report --format neodash -o dashboard.json
      kplex report social --format graphml -o social.graphml
    """
    from kplex_graphdb.usecases.report import WRITERS

    if format is None:
        format = "graphml" if format_of(output) == "graphml" else "html"
    if format not in WRITERS:
        raise InputError(f"There is no report format {format!r}. Choose html, neodash or graphml.")
    check_report(output, None, format, has_format_flag=True)
    with connected(server) as connection:
        try:
            with_progress(lambda: WRITERS[format](connection, runs or [], output))
        except InputError as error:
            if any(map(os.path.isfile, runs or [])):
                cure = " To search a file, use `kplex find FILE -k 2 --report FILE.html`."
                raise InputError(error.args[0] + cure) from None
            raise
    say(shown(f"Wrote {output}."))
