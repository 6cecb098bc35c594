"""Report on stored runs: as an HTML page, or as a dashboard."""

import json
from collections.abc import Sequence
from pathlib import Path

from kplex_graphdb.database.connection import Connection
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.neodash import dashboard
from kplex_graphdb.show.report.page import render
from kplex_graphdb.show.report.sections import Section, drawn_groups
from kplex_graphdb.store.queries import fringes_of
from kplex_graphdb.store.read_run import list_runs, read_run
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import MOST_REPORTED_RUNS
from kplex_graphdb.support.output_files import replacing


def write_html(connection: Connection, names: Sequence[str], output: Path) -> None:
    """With no names, the newest runs are taken."""
    if not (names := list(dict.fromkeys(names)) or _newest(connection)):
        raise InputError("There are no stored runs. `kplex find --write NAME` stores one.")
    page = render([_section(connection, name) for name in names])
    with replacing(output) as file:
        file.write(page)


def write_dashboard(connection: Connection, names: Sequence[str], output: Path) -> None:
    if len(names) > 1:
        raise InputError("A dashboard offers every run. Name just the one that it opens on.")
    run = next((read_run(connection, name).as_run() for name in names or _newest(connection)), None)
    with replacing(output) as file:
        json.dump(dashboard(run), file, indent=2)


def _section(connection: Connection, name: str) -> Section:
    run = read_run(connection, name).as_run()
    is_from_query = run.projection is not None and run.projection.query is not None
    return Section(
        run, None if is_from_query else fringes_of(connection, name, [group.rank for group in drawn_groups(run)])
    )


def _newest(connection: Connection) -> list[str]:
    headers = list_runs(connection)
    names = [header.name for header in headers if header.is_readable][:MOST_REPORTED_RUNS]
    if len(names) < len(headers):
        progress.listener().note(
            f"Of {len(headers)} runs, the newest {len(names)} in a known format are used. Name any others."
        )
    return names
