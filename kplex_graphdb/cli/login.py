"""Opens the connection to Neo4j that a command's flags describe."""

import dataclasses
import getpass
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from kplex_graphdb.cli.options import ServerFlags
from kplex_graphdb.show.terminal.progress_bar import with_progress

if TYPE_CHECKING:
    from kplex_graphdb.database.connection import Connection


@contextmanager
def connected(flags: ServerFlags, may_prompt: bool = True) -> Iterator["Connection"]:
    """Connect, and prompt for a missing password on a terminal.

    An exception leaves the connection open until the process exits: after Ctrl-C another thread may still be using it.
    """
    from kplex_graphdb.database.address import find_address
    from kplex_graphdb.database.connection import Connection

    address = find_address(flags.uri, flags.user, flags.database, flags.env_file, other_ways=", --env-file")
    if may_prompt and address.password is None and sys.stdin is not None and sys.stdin.isatty():
        password = getpass.getpass(f"Password for {address.user} at {address.uri}: ")
        address = dataclasses.replace(address, password=password)
    connection = with_progress(lambda: Connection.open(address))
    yield connection
    connection.close()
