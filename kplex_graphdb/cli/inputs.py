"""The flags that say where a command's graph comes from: a file, or Neo4j."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated

import typer

from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import Flags, Given, ServerFlags
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.projection import Linking, Projection
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.terminal.console import warn
from kplex_graphdb.usecases.answer import DatabaseSource, FileSource

_FILE_HELP = "A graph file, or - for stdin (default: read from Neo4j)."


@dataclass(kw_only=True)
class Source(Flags):
    file: Annotated[str | None, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)] = None
    projection: Annotated[Given, Projection]
    filters: Filters
    server: ServerFlags
    file_options: Annotated[Given, ReadOptions]

    @contextmanager
    def opened(self) -> Iterator[FileSource | DatabaseSource]:
        """A flag for the other kind of source is an error."""
        if self.file is not None:
            in_neo4j = [flag for name, flag in zip(*self.projection, strict=True) if name not in Linking.options()]
            for flag in [*in_neo4j, *self.server.given()]:
                raise InputError(f"{flag} is for a graph in Neo4j, but a file was given. Leave one of them out.")
            options = ReadOptions(**self.file_options.values, **self.projection.values, filters=self.filters)
            warn_if_keyboard(self.file)
            yield FileSource(self.file, options)
            return
        for flag in self.file_options.flags:
            raise InputError(f"{flag} is for a graph in a file, but no file was given.")
        if _input_is_waiting():
            warn("The graph comes from Neo4j. To read it from standard input, give - as the file.")
        projection = Projection(**self.projection.values, filters=self.filters)
        with connected(self.server) as connection:
            yield DatabaseSource(connection, projection)


def warn_if_keyboard(file: str) -> None:
    if file == "-" and sys.stdin is not None and sys.stdin.isatty():
        warn("Reading the graph from the keyboard. End it with Ctrl-D.")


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
