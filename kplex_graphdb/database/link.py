"""The way to one database: transactions with retries, and the driver's errors put into plain words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from kplex_graphdb.database.address import check_uri
from kplex_graphdb.errors import DatabaseError, InputError

T = TypeVar("T")
Transaction = neo4j.ManagedTransaction | neo4j.Transaction

_CONNECT_SECONDS = 5


class TooBigError(DatabaseError):
    """A transaction needed more memory than the server allows."""


class Link:
    def __init__(self, driver: neo4j.Driver, database: str | None, where: str = "the server") -> None:
        self.driver, self._database, self._where = driver, database, where

    @classmethod
    def open(cls, uri: str, auth: Any, database: str | None) -> "Link":
        """Connect and log in now: later, a dead address would be retried for half a minute."""
        check_uri(uri)
        try:
            driver = neo4j.GraphDatabase.driver(
                uri,
                auth=auth,
                connection_timeout=_CONNECT_SECONDS,
                connection_acquisition_timeout=2 * _CONNECT_SECONDS,
                telemetry_disabled=True,
            )
        except (exceptions.DriverError, exceptions.AuthError, ValueError, TypeError) as error:
            raise InputError(f"Cannot connect to {uri}: {error}") from None
        link = cls(driver, database, uri)
        try:
            with link.session() as session:
                session.run("RETURN 1").consume()
        except BaseException:
            driver.close()
            raise
        return link

    @contextmanager
    def session(self) -> Iterator[neo4j.Session]:
        """Sessions share bookmarks, so on a cluster a read sees the write before it."""
        try:
            with self.driver.session(
                database=self._database,
                bookmark_manager=self.driver.execute_query_bookmark_manager,
                notifications_min_severity="OFF",  # they are for the authors of the statements
                fetch_size=100,
            ) as session:
                yield session
        except (exceptions.GqlError, exceptions.DriverError, OSError) as error:
            raise self._explain(error) from error

    def read(self, work: Callable[[Transaction], T]) -> T:
        """Run `work` in one transaction. It may be run again, so it must keep no state outside."""
        with self.session() as session:
            return session.execute_read(self._unless_too_big, work)

    def write(self, work: Callable[[Transaction], T]) -> T:
        with self.session() as session:
            return session.execute_write(self._unless_too_big, work)

    def rows(self, text: str, **parameters: Any) -> list[dict[str, Any]]:
        return self.read(lambda tx: tx.run(text, parameters).data())

    def _unless_too_big(self, tx: Transaction, work: Callable[[Transaction], T]) -> T:
        try:
            return work(tx)
        except exceptions.TransientError as error:
            if "Memory" in (error.code or ""):  # classed as passing, but a retry would fail again
                raise self._explain(error) from error
            raise

    def _explain(self, error: Exception) -> DatabaseError | InputError:
        code, message = getattr(error, "code", None) or "", getattr(error, "message", None) or str(error)
        if isinstance(error, exceptions.AuthError) or "AuthenticationRateLimit" in code:
            return DatabaseError(f"Neo4j at {self._where} refused the login. Check the user and NEO4J_PASSWORD.")
        if isinstance(error, exceptions.IncompleteCommit):
            return DatabaseError(
                "The connection broke during a commit, which either happened whole or not at all. "
                "It is safe to run the command again."
            )
        if not isinstance(error, exceptions.Neo4jError):
            return DatabaseError(
                f"No answer from Neo4j at {self._where} ({message.strip().splitlines()[0].rstrip(':')}). "
                "Check the address, and that the server is running."
            )
        if "DatabaseNotFound" in code:
            return InputError(f"Neo4j at {self._where} has no database {self._database!r}. Check --database.")
        if "Memory" in code:
            return TooBigError(f"Neo4j ran out of memory. Give it more, or project less. It said: {message}")
        if code.startswith("Neo.ClientError.Statement.") and "AccessMode" not in code:
            return InputError(f"Neo4j refused the statement: {message}")
        return DatabaseError(f"Neo4j reported an error: {message}")
