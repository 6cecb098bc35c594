"""From flags to a connection and a graph."""

import dataclasses
import getpass
import json
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from kplex_graphdb.cli.options import FileFlags, ProjectionFlags, ServerFlags
from kplex_graphdb.cli.terminal import say, shown, warn, watched
from kplex_graphdb.errors import InputError
from kplex_graphdb.question import Question

if TYPE_CHECKING:
    from kplex_graphdb.database.client import Database
    from kplex_graphdb.database.projection import Projection
    from kplex_graphdb.graph import Graph
    from kplex_graphdb.result import Result


class Input(NamedTuple):
    graph: "Graph"
    question: Question  # with the typed names turned into the graph's own
    database: "Database | None" = None
    member_label: bool = True

    def store(self, result: "Result", name: str | None, quietly: bool) -> None:
        if name is not None and (database := self.database):
            watched(lambda: database.write(result, name, member_label=self.member_label))
            if not quietly:
                say(f"\nStored as the run {shown(name)!r}.")


@contextmanager
def opened(flags: ServerFlags) -> Iterator["Database"]:
    """After Ctrl-C the connection is left to the exit: another thread may still be using it."""
    from kplex_graphdb.database.address import find_address
    from kplex_graphdb.database.client import open_address

    address = find_address(flags.uri, flags.user, flags.database, flags.env_file)
    if address.password is None and sys.stdin is not None and sys.stdin.isatty():
        password = getpass.getpass(f"Password for {address.user} at {address.uri}: ")
        address = dataclasses.replace(address, password=password)
    database = watched(lambda: open_address(address))
    yield database
    database.close()


def check_output(output: Path, file: str | None) -> None:
    from kplex_graphdb.formats.write import check_target

    check_target(output)
    if file is not None and output.exists() and Path(file).exists() and output.samefile(file):
        raise InputError(f"{output} is the graph that is being read. Write to another file.")


def read_file(file: str, flags: FileFlags) -> "Graph":
    from kplex_graphdb.formats import read_graph

    if file == "-" and sys.stdin is not None and sys.stdin.isatty():
        warn("Reading the graph from the keyboard. End it with Ctrl-D.")
    return watched(lambda: read_graph(file, **dataclasses.asdict(flags)))


@contextmanager
def input_for(
    question: Question,
    file: str | None,
    file_flags: FileFlags,
    flags: ProjectionFlags,
    server: ServerFlags,
    write: str | None = None,
    member_label: bool = True,
) -> Iterator[Input]:
    """The graph of a file or of Neo4j. Flags that belong to the other source are refused, not ignored."""
    if write is None and not member_label:
        raise InputError("--no-member-label is about a stored run, so it needs --write.")
    if file is not None:
        if write is not None:
            raise InputError("--write stores a result beside its graph. Put the file into Neo4j with `kplex load`.")
        for name in flags.given() + server.given():
            raise InputError(f"{name} is for a graph in Neo4j, but a file was given. Leave one of them out.")
        graph = read_file(file, file_flags)
        yield Input(graph, _named_as_in(graph, question))
        return
    for name in file_flags.given():
        raise InputError(f"{name} is for a graph in a file, but no file was given.")
    if _input_is_waiting():
        warn("The graph comes from Neo4j. To read it from standard input, give - as the file.")
    projection = _projection(flags)
    with opened(server) as database:
        if write is not None:
            watched(lambda: database._check_writable(write))
        given = watched(lambda: _pull(database, projection, question))
        if write is not None:
            given.graph._origin.require_writable()
        yield given._replace(member_label=member_label)


def _input_is_waiting() -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(0).st_mode) and _pending_bytes() > 0
    except (OSError, ImportError):  # Windows cannot look into a pipe
        return False


def _pending_bytes() -> int:
    """Without taking them: a script's loop may be reading the same pipe."""
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(0, termios.FIONREAD, bytes(4)), sys.byteorder)


def _named_as_in(graph: "Graph", question: Question) -> Question:
    by_text = {str(name): name for name in graph.nodes()} if question.containing else {}
    return dataclasses.replace(question, containing=[by_text.get(text, text) for text in question.containing])


def _pull(database: "Database", projection: "Projection", question: Question) -> Input:
    from kplex_graphdb.database.pull import pull
    from kplex_graphdb.database.pull.around import as_stored

    names = [as_stored(database._link, projection, text) for text in question.containing]
    question = dataclasses.replace(question, containing=names)
    # `reduce` reports how much it removed, so it starts from the whole graph.
    return Input(pull(database._link, projection, None if question.mode == "reduce" else question), question, database)


def _projection(flags: ProjectionFlags) -> "Projection":
    from kplex_graphdb.database.projection import Projection, names

    return Projection(
        node_labels=names(flags.label, "label"),
        relationship_types=names(flags.rel_type, "relationship type"),
        key=flags.key,
        show=flags.show,
        via=names(flags.via, "label"),
        min_shared=flags.min_shared,
        max_via_degree=flags.max_via_degree,
        query=flags.query,
        parameters=dict(map(_parameter, flags.param or [])),
    )


def _parameter(text: str) -> tuple[str, Any]:
    name, _, value = text.partition("=")
    try:
        return name, json.loads(value)
    except (ValueError, RecursionError):
        raise InputError(f"""--param takes NAME=JSON, such as year=2020 or 'city="Oslo"', not {text!r}.""") from None
