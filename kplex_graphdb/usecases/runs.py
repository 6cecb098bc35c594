"""Runs: store any job's result, and read it back as the same type."""

from typing import Any

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.jobs import JOBS, result_type
from kplex_graphdb.jobs.result import Result
from kplex_graphdb.store.read_members import read_members
from kplex_graphdb.store.read_run import RunHeader, read_run
from kplex_graphdb.store.write_run import write_run

LIST_COLUMNS = ["Name", "Mode", "Model", "k", "Groups", "Size", "Proved", "Created"]


def write(connection: Connection, result: Result, destination: Destination) -> None:
    write_run(connection, result.stored_form(destination))


def open_run(connection: Connection, name: str, with_links: bool = False) -> Result:
    """Without `with_links`, which takes a pull, the result's graph has only the members of groups, and no links."""
    stored = read_run(connection, name)
    if with_links:
        stored = stored._replace(members=read_members(connection, stored))
    return result_type(stored.properties["mode"]).from_stored(stored)


def list_row(header: RunHeader) -> list[Any]:
    """A run's cells for `LIST_COLUMNS`. A run in a newer format may be of an unknown job."""
    stored = header.properties
    found = (result_type(stored["mode"]) if stored.get("mode") in JOBS else Result).in_list(*header)
    created = str(stored.get("createdAt"))[:19].replace("T", " ")
    return [*map(stored.get, ("name", "mode", "model", "k")), *found, created]
