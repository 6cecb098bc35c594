"""Writing and dropping runs, so that readers see all of a run or none of it.

A writer holds a lock for as long as it works, in a transaction of its own that the server ends if
the writer dies. So whoever has the lock may clear any staged run that it finds.
"""

import re
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial

from neo4j import READ_ACCESS, WRITE_ACCESS, exceptions

from kplex_graphdb import progress
from kplex_graphdb.database.link import IdleTransaction, Link, T, Transaction
from kplex_graphdb.database.runs import refuse_newer, unknown_run
from kplex_graphdb.database.schema import Properties, StoredForm
from kplex_graphdb.database.statements import statement
from kplex_graphdb.errors import DatabaseError, GraphChangedError, KPlexError

_MEMBERSHIPS_PER_TRANSACTION = 2_000
_LINKS_PER_STATEMENT = 20_000

Step = Callable[[Transaction], object]


def write_run(link: Link, form: StoredForm) -> None:
    token, name = uuid.uuid4().hex, form.run["name"]
    checks = _batches(form.members, lambda member: 1 + len(member["links"]), _LINKS_PER_STATEMENT)
    additions = _batches(form.groups, _weight, _MEMBERSHIPS_PER_TRANSACTION)
    steps: list[Step] = [
        partial(check_replaceable, name=name),
        lambda tx: tx.run(statement("store/stage"), properties=form.run, token=token).consume(),
        *(partial(_add_groups, token=token, groups=groups) for groups in additions),
        *(partial(_check_members, form=form, members=members) for members in checks),
        partial(_publish, token=token, name=name),
    ]
    with _sole_writer(link) as writer:
        if len(additions) <= 1 and len(checks) <= 1:
            writer.write(lambda tx: [step(tx) for step in steps])
            return
        for done, step in enumerate(steps):
            progress.listener().step("write", done, len(steps))
            writer.write(step)


def drop_run(link: Link, name: str) -> None:
    def drop(tx: Transaction) -> bool:
        exists = check_replaceable(tx, name)
        tx.run(statement("store/retire"), run=name).consume()
        _sweep(tx)
        return exists

    with _sole_writer(link) as writer:
        existed = writer.write(drop)
    if not existed:
        raise unknown_run(link, name)


def check_replaceable(tx: Transaction, name: str) -> bool:
    """Refuse to touch a run in a newer format. Returns whether the run exists."""
    versions = tx.run(statement("store/version"), run=name).value()
    for version in versions:
        refuse_newer(name, version)
    return bool(versions)


class _Writer:
    """Writes only while it holds the writers' lock."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._lock = self._take_lock()

    def _take_lock(self) -> IdleTransaction:
        return IdleTransaction(self._link, WRITE_ACCESS, statement("store/lock"))

    def write(self, work: Callable[[Transaction], T]) -> T:
        """A lock that was lost is taken again. If another writer came in between, the next step finds out."""
        if not self._lock.is_open():
            self.close()
            self._lock = self._take_lock()
        return self._link.write(work)

    def clear_staged(self) -> None:
        left = self.write(lambda tx: tx.run(statement("store/abandon")).single(strict=True)[0])
        while left:
            left = self.write(_sweep)

    def close(self) -> None:
        self._lock.close()


@contextmanager
def _sole_writer(link: Link) -> Iterator[_Writer]:
    """Hold the writers' lock, and clear all staged runs before and after."""
    progress.listener().step("write")
    link.skip_dead_connections(READ_ACCESS)
    _ensure_constraint(link)
    with closing(_Writer(link)) as writer:
        writer.clear_staged()
        try:
            yield writer
        except KPlexError as error:
            if not isinstance(error.__cause__, exceptions.DriverError):  # the server can still be reached
                with suppress(KPlexError):
                    writer.clear_staged()
            raise
        writer.clear_staged()


def _ensure_constraint(link: Link) -> None:
    """Creating a constraint waits for all open writes, even if it exists: look first."""
    exists = (
        "SHOW CONSTRAINTS YIELD labelsOrTypes, properties WHERE labelsOrTypes = ['KPlexRun'] AND properties = ['name']"
    )
    try:
        if not link.rows(exists):
            link.write(lambda tx: tx.run(statement("store/constraint")).consume())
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


def _add_groups(tx: Transaction, token: str, groups: list[Properties]) -> None:
    added = tx.run(statement("store/add-groups"), token=token, groups=groups).single(strict=True)[0]
    if added != sum(len(group["members"]) for group in groups):
        raise _changed("a member has been deleted, or another writer cleared the unfinished run")


def _check_members(tx: Transaction, form: StoredForm, members: list[Properties]) -> None:
    if gone := tx.run(statement("store/changed"), form.scope, members=members).single():
        name_of = {member["id"]: member["name"] for member in form.members}
        if not gone["present"]:
            raise _changed(f"the member {name_of[gone['member']]!r} is gone")
        raise _changed(f"{name_of[gone['member']]!r} and {name_of[gone['lost']]!r} are no longer linked")


def _publish(tx: Transaction, token: str, name: str) -> None:
    tx.run(statement("store/retire"), run=name).consume()
    if not tx.run(statement("store/publish"), token=token).single(strict=True)[0]:
        raise DatabaseError("Another writer cleared the unfinished run, so nothing was written. Try again.")
    _sweep(tx)


def _changed(how: str) -> GraphChangedError:
    return GraphChangedError(f"The graph changed since the pull: {how}. Nothing was written; search again.")


def _weight(group: Properties) -> int:
    return 1 + sum(1 + len(member["properties"].get("missing") or ()) // 32 for member in group["members"])


def _batches(items: list[Properties], weight: Callable[[Properties], int], limit: int) -> list[list[Properties]]:
    batches: list[list[Properties]] = []
    room = 0
    for item in items:
        if (cost := weight(item)) > room:
            batches.append([])
            room = limit
        batches[-1].append(item)
        room -= cost
    return batches
