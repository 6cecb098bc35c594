"""Builds the question from a command's flags, and reads its graph from a file or from Neo4j."""

import dataclasses
import json
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import Options, ServerFlags
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.options import Mode, T, from_options
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import CommandLineName, Question
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.terminal.console import warn
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.data.graph import NamedGraph
    from kplex_graphdb.database.connection import Connection


class Input(NamedTuple):
    graph: "NamedGraph"
    question: Question  # from Neo4j, its `containing` names have the type of the stored keys: text or number
    connection: "Connection | None" = None


def question_from(options: Options, mode: Mode) -> Question:
    values: dict[str, Any] = options.values | {
        "containing": list(map(CommandLineName, options.values.get("containing", [])))
    }
    if re.fullmatch(r"-?\d{1,30}", values.get("top", "")):
        values["top"] = int(values["top"])
    return Question(mode=mode, **values)


def destination_from(options: Options) -> Destination | None:
    if options.flags and "name" not in options.values:
        raise InputError(f"{options.flags[0]} applies only to a stored run, so it needs --write.")
    return Destination(**options.values) if options.flags else None


def read_with_progress(file: str, read: Callable[[], T]) -> T:
    """Call `read` with a progress bar. Warn first if it would wait for the user to type the graph."""
    if file == "-" and sys.stdin is not None and sys.stdin.isatty():
        warn("Reading the graph from the keyboard. End it with Ctrl-D.")
    return with_progress(read)


@contextmanager
def input_for(
    question: Question,
    file: str | None,
    file_options: Options,
    projection: Options,
    filter_options: Options,
    server: ServerFlags,
    destination: Destination | None = None,
) -> Iterator[Input]:
    """Read the graph from `file`, or from Neo4j if that is None. A flag for the other source is an error."""
    filters = Filters(**filter_options.values)
    if file is not None:
        if destination is not None:
            raise InputError("--write needs a graph that is in Neo4j. Load the file there first with `kplex load`.")
        from kplex_graphdb.read.files.formats import read_file

        in_files = {field.name for field in dataclasses.fields(ReadOptions)}
        in_neo4j = [
            flag for name, flag in zip(projection.values, projection.flags, strict=True) if name not in in_files
        ]
        for flag in in_neo4j + server.given():
            raise InputError(f"{flag} is for a graph in Neo4j, but a file was given. Leave one of them out.")
        options = ReadOptions(**file_options.values, **projection.values, filters=filters)
        yield Input(read_with_progress(file, lambda: read_file(file, options)), question)
        return
    for name in file_options.flags:
        raise InputError(f"{name} is for a graph in a file, but no file was given.")
    if _input_is_waiting():
        warn("The graph comes from Neo4j. To read it from standard input, give - as the file.")
    chosen = from_options(
        Projection,
        projection.values | {"param": dict(map(_parameter, projection.values.get("param", [])))},
        filters=filters,
    )
    from kplex_graphdb.usecases.pull import pull_to_answer

    with connected(server) as connection:
        graph, question = with_progress(lambda: pull_to_answer(connection, chosen, question, destination))
        yield Input(graph, question, connection)


def _input_is_waiting() -> bool:
    """Whether standard input is a pipe with unread data."""
    try:
        return stat.S_ISFIFO(os.fstat(0).st_mode) and _pending_bytes() > 0
    except (OSError, ImportError):  # Windows has neither fcntl nor termios
        return False


def _pending_bytes() -> int:
    """Count the unread bytes on standard input without consuming them: a shell loop may be reading the same pipe."""
    import fcntl
    import termios

    return int.from_bytes(fcntl.ioctl(0, termios.FIONREAD, bytes(4)), sys.byteorder)


def _parameter(text: str) -> tuple[str, Any]:
    name, _, value = text.partition("=")
    try:
        return name, json.loads(value)
    except (ValueError, RecursionError):
        raise InputError(f"""--param takes NAME=JSON, such as year=2020 or 'city="Oslo"', not {text!r}.""") from None
