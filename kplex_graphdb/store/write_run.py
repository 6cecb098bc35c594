"""Writing and dropping runs, so that readers see all of a run or none of it.

A writer holds a lock for as long as it works, in a transaction of its own that the server ends if
the writer dies. So whoever has the lock may clear any staged run that it finds.
"""

import re
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial

from neo4j import WRITE_ACCESS, exceptions

from kplex_graphdb.database.connection import Connection, T, Transaction
from kplex_graphdb.database.idle_transaction import IdleTransaction
from kplex_graphdb.errors import DatabaseError, GraphChangedError, KPlexError
from kplex_graphdb.store.read_run import refuse_newer, unknown_run
from kplex_graphdb.store.write_parameters import MOST_LINKS, EvidenceToAdd, GroupToAdd, MemberToCheck, WriteParameters
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import statement

_MEMBERSHIPS_PER_TRANSACTION = 2_000

Step = Callable[[Transaction], object]


def write_run(connection: Connection, parameters: WriteParameters) -> None:
    token, name = uuid.uuid4().hex, parameters.run["name"]
    checks = _batches(parameters.members, lambda member: 1 + len(member["links"]), MOST_LINKS)
    additions = _batches(parameters.groups, _weight, _MEMBERSHIPS_PER_TRANSACTION)
    evidence = _batches(
        parameters.evidence, lambda each: 1 + len(each["properties"]["members"]) // 32, _MEMBERSHIPS_PER_TRANSACTION
    )
    group_ids: dict[int, str] = {}  # by rank, as the groups are added
    steps: list[Step] = [
        partial(check_replaceable, name=name),
        lambda tx: tx.run(statement("store/stage"), properties=parameters.run, token=token).consume(),
        *(partial(_add_groups, token=token, groups=groups, ids=group_ids) for groups in additions),
        *(partial(_check_members, parameters=parameters, members=members) for members in checks),
        *(partial(_add_evidence, token=token, evidence=some, group_ids=group_ids) for some in evidence),
        partial(_publish, token=token, name=name),
    ]
    with _sole_writer(connection) as writer:
        if max(len(additions), len(checks), len(evidence)) <= 1:
            writer.write(lambda tx: [step(tx) for step in steps])
            return
        for done, step in enumerate(steps):
            progress.listener().step("write", done, len(steps))
            writer.write(step)


def drop_run(connection: Connection, name: str) -> None:
    def drop(tx: Transaction) -> bool:
        exists = check_replaceable(tx, name)
        tx.run(statement("store/retire"), run=name).consume()
        _sweep(tx)
        return exists

    with _sole_writer(connection) as writer:
        existed = writer.write(drop)
    if not existed:
        raise unknown_run(connection, name)


def check_replaceable(tx: Transaction, name: str) -> bool:
    """Refuse to touch a run in a newer format. Returns whether the run exists."""
    versions = tx.run(statement("store/version"), run=name).value()
    for version in versions:
        refuse_newer(name, version)
    return bool(versions)


class _Writer:
    """Writes only while it holds the writers' lock."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._lock = self._take_lock()

    def _take_lock(self) -> IdleTransaction:
        return IdleTransaction(self._connection, WRITE_ACCESS, statement("store/lock"))

    def write(self, work: Callable[[Transaction], T]) -> T:
        """A lock that was lost is taken again. If another writer came in between, the next step finds out."""
        if not self._lock.is_open():
            self.close()
            self._lock = self._take_lock()
        return self._connection.write(work)

    def clear_staged(self) -> None:
        left = self.write(lambda tx: tx.run(statement("store/abandon")).single(strict=True)[0])
        while left:
            left = self.write(_sweep)

    def close(self) -> None:
        self._lock.close()


@contextmanager
def _sole_writer(connection: Connection) -> Iterator[_Writer]:
    """Hold the writers' lock, and clear all staged runs before and after."""
    progress.listener().step("write")
    connection.skip_dead_connections()
    _ensure_constraint(connection)
    with closing(_Writer(connection)) as writer:
        writer.clear_staged()
        try:
            yield writer
        except KPlexError as error:
            if not isinstance(error.__cause__, exceptions.DriverError):  # the server can still be reached
                with suppress(KPlexError):
                    writer.clear_staged()
            raise
        writer.clear_staged()


def _ensure_constraint(connection: Connection) -> None:
    """Creating a constraint waits for all open writes, even if it exists: look first."""
    exists = (
        "SHOW CONSTRAINTS YIELD labelsOrTypes, properties WHERE labelsOrTypes = ['KPlexRun'] AND properties = ['name']"
    )
    try:
        if not connection.rows(exists):
            connection.write(lambda tx: tx.run(statement("store/constraint")).consume())
    except KPlexError as error:
        cause = error.__cause__
        if not isinstance(cause, exceptions.Neo4jError):
            raise
        if not re.search("(Rule|Constraint)AlreadyExists", cause.code or ""):  # or another writer just made it
            progress.listener().note(
                "The uniqueness constraint on KPlexRun.name could not be created, so two writers at once "
                f"may disturb each other. Ask an administrator to create it. Neo4j said: {cause.message}"
            )


def _sweep(tx: Transaction) -> int:
    return tx.run(statement("store/sweep"), limit=_MEMBERSHIPS_PER_TRANSACTION).single(strict=True)[0]


def _add_groups(tx: Transaction, token: str, groups: list[GroupToAdd], ids: dict[int, str]) -> None:
    added, made = tx.run(statement("store/add-groups"), token=token, groups=groups).single(strict=True)
    ids.update(made)
    if added != sum(len(group["members"]) for group in groups):
        raise _changed("a member has been deleted, or another writer cleared the unfinished run")


def _add_evidence(tx: Transaction, token: str, evidence: list[EvidenceToAdd], group_ids: dict[int, str]) -> None:
    given = [{**each, "group": group_ids[each["rank"]]} for each in evidence]
    if tx.run(statement("store/add-evidence"), token=token, evidence=given).single(strict=True)[0] != len(given):
        raise _changed("a shared node has been deleted, or another writer cleared the unfinished run")


def _check_members(tx: Transaction, parameters: WriteParameters, members: list[MemberToCheck]) -> None:
    if gone := tx.run(statement("store/changed"), dict(parameters.scope), members=members).single():
        name_of = {member["id"]: member["name"] for member in parameters.members}
        if not gone["present"]:
            or_else = ", or no longer meets --node-where" * ("nodeWhere" in parameters.run)
            raise _changed(f"the member {name_of[gone['member']]!r} is gone{or_else}")
        if "viaLabels" in parameters.run:
            raise _changed(f"{name_of[gone['member']]!r} no longer has the shared node {gone['lost']}")
        raise _changed(f"{name_of[gone['member']]!r} and {name_of[gone['lost']]!r} are no longer linked")


def _publish(tx: Transaction, token: str, name: str) -> None:
    tx.run(statement("store/retire"), run=name).consume()
    if not tx.run(statement("store/publish"), token=token).single(strict=True)[0]:
        raise DatabaseError("Another writer cleared the unfinished run, so nothing was written. Try again.")
    _sweep(tx)


def _changed(how: str) -> GraphChangedError:
    return GraphChangedError(f"The graph changed since the pull: {how}. Nothing was written; search again.")


def _weight(group: GroupToAdd) -> int:
    return 1 + sum(1 + len(member["properties"].get("missing") or ()) // 32 for member in group["members"])


def _batches(items: list[T], weight: Callable[[T], int], limit: int) -> list[list[T]]:
    batches: list[list[T]] = []
    room = 0
    for item in items:
        if (cost := weight(item)) > room:
            batches.append([])
            room = limit
        batches[-1].append(item)
        room -= cost
    return batches
