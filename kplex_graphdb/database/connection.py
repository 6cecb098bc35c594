"""The connection to one database: transactions with retries, and the driver's errors put into plain words."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any, Literal, TypeVar

import neo4j
from neo4j import exceptions

from kplex_graphdb.database.address import Address, check_uri
from kplex_graphdb.database.prefetch import prefetched
from kplex_graphdb.database.reader import Parameters, Reader, Records
from kplex_graphdb.errors import DatabaseError, InputError, refusal
from kplex_graphdb.support.background import in_background

T = TypeVar("T")
Severity = Literal["OFF", "WARNING"]
Transaction = neo4j.ManagedTransaction | neo4j.Transaction

_CONNECT_SECONDS = 5
_PROBE_SECONDS = 2
_MAX_PROBES = 8
_TRIES_AT_TIMEOUT = 3  # a statement is slow the first time, while the server plans it and fills its cache


class TooBigError(DatabaseError):
    """A transaction needed more memory than the server allows."""


class TimedOutError(DatabaseError):
    """A transaction took longer than the server allows."""


class Connection(Reader):
    def __init__(self, driver: neo4j.Driver, database: str | None, where: str = "the server") -> None:
        self.driver, self._database, self._where = driver, database, where
        self._process: int | None = os.getpid()  # the pid that may use the driver; None once closed
        self._reopen: Callable[[], Connection] | None = None

    @classmethod
    def open(cls, address: Address, auth: Any = None) -> "Connection":
        """Connect and log in at once. Inside a transaction, a dead address would be retried for half a minute."""
        check_uri(uri := address.uri)
        if auth is None and address.password is not None:
            auth = (address.user, address.password)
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
        connection = cls(driver, address.database, uri)
        connection._reopen = lambda: cls.open(address, auth)
        try:
            with suppress(TimedOutError), connection.session() as session:  # a timeout means the login worked
                session.run("RETURN 1").consume()
        except BaseException:
            driver.close()
            raise
        return connection

    def close(self) -> None:
        self._process = None
        self.driver.close()

    @contextmanager
    def reconnected(self) -> Iterator["Connection"]:
        """Yield this connection, or a temporary new one if this one is closed or belongs to a parent process."""
        if self._process == os.getpid():
            self.skip_dead_connections()
            yield self
        elif self._reopen:
            with closing(self._reopen()) as connection:
                yield connection
        else:
            raise DatabaseError("A forked process cannot use its parent's driver.")

    @contextmanager
    def session(self, mode: str = neo4j.WRITE_ACCESS, notifications: Severity = "OFF") -> Iterator[neo4j.Session]:
        """Open a session. All sessions share bookmarks, so on a cluster a read sees the preceding write."""
        try:
            with self.driver.session(
                database=self._database,
                default_access_mode=mode,
                bookmark_manager=self.driver.execute_query_bookmark_manager,
                notifications_min_severity=notifications,  # only useful for a query that the user wrote
                fetch_size=100,
            ) as session:
                yield session
        except (exceptions.GqlError, exceptions.DriverError, OSError) as error:
            raise self._explain(error) from error

    def read(self, work: Callable[[Transaction], T], notifications: Severity = "OFF") -> T:
        """Run `work` in one read transaction. It may be retried, so it must not change any outside state."""
        return self._execute(neo4j.Session.execute_read, work, notifications)

    def write(self, work: Callable[[Transaction], T]) -> T:
        return self._execute(neo4j.Session.execute_write, work, "OFF")

    def records(self, text: str, parameters: Mapping[str, Any] | None = None) -> list[neo4j.Record]:
        """Run one read statement in its own transaction, and return its rows."""
        return self.read(lambda tx: list(tx.run(text, dict(parameters or {}))))

    def batches(self, text: str, parameters: Iterable[Parameters]) -> Iterator[tuple[Parameters, Records]]:
        return prefetched(partial(self.records, text), parameters)

    def rows(self, text: str, **parameters: Any) -> list[dict[str, Any]]:
        return [record.data() for record in self.records(text, parameters)]

    def skip_dead_connections(self, mode: str = neo4j.READ_ACCESS) -> None:
        """Probe pooled connections until one responds, so that later work does not hang on a dead one.

        A firewall may silently drop an idle connection, and the driver would then wait on it for minutes. A probe that
        gets no response stays blocked in its thread, which keeps its connection out of the pool. Unlike the driver's
        own liveness check, this also works for a driver that the caller has configured.
        """

        def probe() -> None:
            with suppress(Exception), self.session(mode) as session:  # the work that follows reports any error
                session.run("RETURN 1").consume()

        probes = []
        for _ in range(_MAX_PROBES):
            probes.append(in_background(probe))
            if wait(probes, _PROBE_SECONDS, FIRST_COMPLETED).done:
                return

    def _execute(self, execute: Callable[..., Any], work: Callable[[Transaction], T], notifications: Severity) -> T:
        def once() -> T:
            with self.session(notifications=notifications) as session:
                return execute(session, self._unless_too_big, work)

        for _ in range(_TRIES_AT_TIMEOUT - 1):
            with suppress(TimedOutError):
                return once()
        return once()

    def _unless_too_big(self, tx: Transaction, work: Callable[[Transaction], T]) -> T:
        try:
            return work(tx)
        except exceptions.TransientError as error:
            if "Memory" in (error.code or ""):  # Neo4j calls this transient, but a retry would fail again
                raise self._explain(error) from error
            raise

    def _explain(self, error: Exception) -> DatabaseError | InputError:
        code, message = getattr(error, "code", None) or "", getattr(error, "message", None) or str(error)
        if isinstance(error, exceptions.AuthError) or "AuthenticationRateLimit" in code:
            return DatabaseError(f"Neo4j at {self._where} refused the login. Check the user and NEO4J_PASSWORD.")
        if isinstance(error, exceptions.IncompleteCommit):
            return DatabaseError(
                "The connection broke during a commit, so the changes were saved either completely or not at all. "
                "It is safe to run the command again."
            )
        if not isinstance(error, exceptions.Neo4jError):
            return DatabaseError(
                f"No answer from Neo4j at {self._where} ({message.strip().splitlines()[0].rstrip(':')}). "
                "Check the address, and that the server is running."
            )
        if "DatabaseNotFound" in code:
            return refusal("Neo4j at {} has no database {!r}. Check <database>.", self._where, self._database)
        if "Memory" in code:
            return TooBigError(f"Neo4j ran out of memory. Give it more, or project a smaller graph. It said: {message}")
        if "TransactionTimedOut" in code:
            return TimedOutError(
                "One statement took longer than the server's db.transaction.timeout. "
                "Raise that limit, or work on less data."
            )
        if code.startswith("Neo.ClientError.Statement.") and "AccessMode" not in code:
            return InputError(f"Neo4j refused the statement: {message}")
        return DatabaseError(f"Neo4j reported an error: {message}")
