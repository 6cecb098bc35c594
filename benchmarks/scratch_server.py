"""A Neo4j for one measurement."""

import tempfile
import timeit
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from kplex_graphdb.database.address import Address
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.local_server.server import LocalServer


@contextmanager
def scratch_server(settings: dict[str, str] | None = None) -> Iterator[tuple[Connection, Path]]:
    """A connection, and the folder that KPLEX_HOME must name for a command to use that server."""
    with tempfile.TemporaryDirectory() as home:
        server = LocalServer(Path(home))
        try:
            with closing(Connection.open(Address.of_local(server.start("2g", settings)))) as connection:
                yield connection, Path(home)
        finally:
            server.stop()


def best_seconds(work: Callable[[], object], times: int = 15) -> float:
    return min(timeit.repeat(work, number=1, repeat=times))
