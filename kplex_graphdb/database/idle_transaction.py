"""A transaction that is kept open for its side effects: a lock, or that no id is given out again."""

from collections.abc import Callable
from contextlib import ExitStack, closing, suppress

from neo4j import READ_ACCESS, exceptions

from kplex_graphdb.database.connection import Connection, T
from kplex_graphdb.errors import KPlexError


class IdleTransaction:
    """A transaction that runs one statement and then only stays open, while others do the work.

    It uses no time of the server's, so it asks to be free of `db.transaction.timeout`. It is never committed.
    """

    def __init__(self, connection: Connection, mode: str, text: str) -> None:
        connection.skip_dead_connections(mode)
        with ExitStack() as stack:
            self._tx = stack.enter_context(connection.session(mode)).begin_transaction(timeout=0)
            self._tx.run(text).consume()
            self._session = stack.pop_all()
        connection.skip_dead_connections(mode)  # the work needs a second connection

    def is_open(self) -> bool:
        """It ends early if its connection breaks, or if an administrator ends it."""
        try:
            self._tx.run("RETURN 1").consume()
        except (exceptions.GqlError, exceptions.DriverError, OSError):
            return False
        return True

    def close(self) -> None:
        with suppress(KPlexError):  # then it has ended already
            self._session.close()


def with_stable_ids(connection: Connection, work: Callable[[], T]) -> T:
    """Neo4j gives a deleted node's id to a new one, but not while a transaction from before the deletion is open.

    So one stays open during the work. If it was lost, the work is done once more.
    """
    for _ in range(2):
        with closing(IdleTransaction(connection, READ_ACCESS, "MATCH (n) RETURN count(n)")) as oldest:
            result = work()
            if oldest.is_open():
                break
    return result
