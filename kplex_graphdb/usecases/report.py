"""Report on stored runs: as an HTML page, as a dashboard, or as GraphML."""

import json
from collections.abc import Sequence
from pathlib import Path

from kplex_graphdb.database.connection import Connection
from kplex_graphdb.errors import InputError, Message
from kplex_graphdb.show.neodash.pages import dashboard
from kplex_graphdb.show.report.page import render
from kplex_graphdb.show.report.sections import Section, ranks_with_fringe
from kplex_graphdb.store.queries import fringes_of
from kplex_graphdb.store.read_run import NO_RUNS, list_runs
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import MAX_REPORTED_RUNS
from kplex_graphdb.support.output_files import replacing
from kplex_graphdb.usecases.runs import open_run


def write_html(connection: Connection, names: Sequence[str], output: Path) -> None:
    """Write an HTML report on the named runs, or on the newest runs if none is named."""
    page = render([_section(connection, name) for name in dict.fromkeys(names) or _required(_newest(connection))])
    with replacing(output) as file:
        file.write(page)


def write_dashboard(connection: Connection, names: Sequence[str], output: Path) -> None:
    if len(names) > 1:
        raise InputError("A dashboard can switch to any stored run. Name just one: the run to show first.")
    run = next((open_run(connection, name) for name in names or _newest(connection)), None)
    with replacing(output) as file:
        json.dump(dashboard(run, run.dashboard_page()) if run else dashboard(), file, indent=2)


def write_graphml(connection: Connection, names: Sequence[str], output: Path) -> None:
    """Write the named run as GraphML, or the newest run if none is named."""
    if len(set(names)) > 1:
        raise InputError("A GraphML file holds one run. Name just one.")
    run = open_run(connection, name := (names or _required(_newest(connection)))[0], with_links=True)
    if not run.knows_links:
        note = Message(
            "The run {!r} came from <query>, so only the links within its {}s are known.", name, run.group_noun
        )
        progress.listener().note(note)
    with replacing(output) as file:
        file.writelines(run.graphml())


WRITERS = {"html": write_html, "neodash": write_dashboard, "graphml": write_graphml}


def _section(connection: Connection, name: str) -> Section:
    run = open_run(connection, name, with_links=True)
    return run.section(name, True, fringes_of(connection, name, ranks_with_fringe(run)) if run.knows_links else {})


def _required(names: list[str]) -> list[str]:
    if not names:
        raise InputError(NO_RUNS)
    return names


def _newest(connection: Connection) -> list[str]:
    headers = list_runs(connection)
    names = [header.name for header in headers if header.is_readable][:MAX_REPORTED_RUNS]
    if len(names) < len(headers):
        cure = "To use others, name them."
        progress.listener().note(f"Of {len(headers)} runs, the newest {len(names)} in a known format are used. {cure}")
    return names
