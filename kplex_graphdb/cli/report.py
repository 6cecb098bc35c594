"""`kplex report`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kplex_graphdb.cli.options import ServerFlags, grouped, output_flag
from kplex_graphdb.cli.sources import opened
from kplex_graphdb.cli.terminal import say, shown, warn, watched
from kplex_graphdb.errors import InputError

if TYPE_CHECKING:
    from kplex_graphdb.database.link import Link
    from kplex_graphdb.report.runs import Run

_MOST_RUNS = 20


@grouped
def report(
    *,
    runs: Annotated[
        list[str] | None, typer.Argument(metavar="RUN", help=f"Default: the newest {_MOST_RUNS}.", show_default=False)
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
    from kplex_graphdb.formats.write import check_target

    if format not in ("html", "neodash"):
        raise InputError(f"There is no report format {format!r}. Choose html or neodash.")
    check_report_name(output, format)
    check_target(output)
    with opened(server) as database:
        write = write_html if format == "html" else _write_dashboard
        watched(lambda: write(database._link, runs or [], output))
    say(shown(f"Wrote {output}."))


def check_report_name(output: Path, format: str = "html") -> None:
    """Another extension is a sign that another format is expected, or that a file of value would be replaced."""
    suffixes = (".html", ".htm") if format == "html" else (".json",)
    if output.suffix.lower() not in suffixes:
        raise InputError(f"The name {output} must end in {suffixes[0]}, since that is what is written.")


def _newest(link: "Link") -> list[str]:
    from kplex_graphdb.database.runs import list_runs
    from kplex_graphdb.database.schema import SCHEMA_VERSION

    runs = list_runs(link)
    names = [run["name"] for run in runs if run.get("schemaVersion") == SCHEMA_VERSION][:_MOST_RUNS]
    if len(names) < len(runs):
        warn(f"Of {len(runs)} runs, the newest {len(names)} in a known format are used. Name any others.")
    return names


def write_html(link: "Link", names: Sequence[str], output: Path) -> None:
    from kplex_graphdb.report.runs import from_database

    if not (names := list(dict.fromkeys(names)) or _newest(link)):
        raise InputError("There are no stored runs. `kplex find --write NAME` stores one.")
    write_page([from_database(link, name) for name in names], output)


def write_page(runs: Sequence["Run"], output: Path) -> None:
    from kplex_graphdb.formats.write import replacing
    from kplex_graphdb.report.page import render

    with replacing(output) as file:
        file.write(render(runs))


def _write_dashboard(link: "Link", names: Sequence[str], output: Path) -> None:
    from kplex_graphdb.database.runs import read_run
    from kplex_graphdb.formats.write import replacing
    from kplex_graphdb.report.neodash import dashboard

    if len(names) > 1:
        raise InputError("A dashboard offers every run. Name just the one that it opens on.")
    run = next((read_run(link, name) for name in names or _newest(link)), None)
    members = (member["member"] for group in (run["groups"] if run else []) for member in group["members"])
    with replacing(output) as file:
        json.dump(dashboard(run, next(members, None)), file, indent=2)
