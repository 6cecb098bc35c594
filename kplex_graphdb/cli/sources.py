"""From flags to a connection and a graph."""

import dataclasses
import getpass
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from kplex_graphdb.cli.options import FileFlags, ProjectionFlags, ServerFlags
from kplex_graphdb.cli.terminal import watched
from kplex_graphdb.errors import InputError

if TYPE_CHECKING:
    from kplex_graphdb.database.client import Database
    from kplex_graphdb.graph import Graph


def connected(flags: ServerFlags) -> "Database":
    from kplex_graphdb.database.address import find_address
    from kplex_graphdb.database.client import open_address

    address = find_address(flags.uri, flags.user, flags.database, flags.env_file)
    if address.password is None and sys.stdin is not None and sys.stdin.isatty():
        address = dataclasses.replace(
            address, password=getpass.getpass(f"Password for {address.user} at {address.uri}: ")
        )
    return watched(lambda: open_address(address))


@contextmanager
def opened(flags: ServerFlags) -> Iterator["Database"]:
    """After Ctrl-C the connection is left to the exit: another thread may still be using it."""
    database = connected(flags)
    yield database
    database.close()


def read_file(file: str, flags: FileFlags) -> "Graph":
    from kplex_graphdb.formats import read_graph

    options = dataclasses.asdict(flags)
    if flags.columns is not None:
        options["columns"] = [column.strip() for column in flags.columns.split(",")]
    return watched(lambda: read_graph(file, **options))


@contextmanager
def graph_from(
    file: str | None,
    file_flags: FileFlags,
    projection: ProjectionFlags,
    server: ServerFlags,
    write: str | None,
) -> Iterator[tuple["Graph", "Database | None"]]:
    """The graph of a file or of Neo4j. Flags that belong to the other source are refused, not ignored."""
    if file is not None:
        if write is not None:
            raise InputError(
                "--write stores a result beside its graph. Put the file into Neo4j with `kplex load` first."
            )
        for name in projection.given() + server.given():
            raise InputError(f"{name} is for a graph in Neo4j, but a file was given. Leave one of them out.")
        yield read_file(file, file_flags), None
        return
    for name in file_flags.given():
        raise InputError(f"{name} is for a graph in a file, but no file was given.")
    with opened(server) as database:
        if write is not None:
            watched(lambda: database._check_writable(write))
        wanted = {"node_labels": projection.label, "relationship_types": projection.rel_type}
        yield watched(lambda: database.project(**wanted, key=projection.key, show=projection.show)), database
