"""Writing and dropping runs, so that readers see all of a run or none of it."""

import uuid
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from kplex_graphdb.database.connection import Connection, T, Transaction
from kplex_graphdb.errors import DatabaseError, GraphChangedError
from kplex_graphdb.store import owned_property
from kplex_graphdb.store.read_run import refuse_newer, unknown_run
from kplex_graphdb.store.write_parameters import MAX_LINKS, GroupToAdd, MemberToCheck, WriteParameters
from kplex_graphdb.store.writer import PER_TRANSACTION, purge_if_small, sole_writer
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import statement

Step = Callable[[Transaction], object]

_CLEARED = "or another writer cleared the unfinished run"


def write_run(connection: Connection, parameters: WriteParameters) -> None:
    staging, name = _Staging(parameters), parameters.run["name"]
    batches = staging.batches()
    owned_property.require_unconstrained(connection, parameters.run.get("writeProperty"))
    steps: list[Step] = [
        partial(check_writable, name=name, owned=parameters.run.get("writeProperty")),
        staging.begin,
        *(step for some in batches for step in some),
    ]

    def all_at_once(tx: Transaction) -> None:
        for step in steps:
            step(tx)
        owned_property.change_at_once(tx, name, is_set=False)
        staging.publish(tx)
        owned_property.change_at_once(tx, name, is_set=True)

    with sole_writer(connection) as writer:
        owned_property.finish_pending(writer, skip=name)
        if (
            max(map(len, batches)) <= 1
            and staging.fits_one_transaction
            and not owned_property.is_large(connection, name)
        ):
            writer.write(all_at_once)
            return
        for done, step in enumerate(steps):
            progress.listener().step("write", done, len(steps))
            writer.write(step)
        owned_property.change_in_batches(writer, name, is_set=False)
        writer.write(staging.publish)
        owned_property.change_in_batches(writer, name, is_set=True)


def drop_run(connection: Connection, name: str) -> None:
    def drop(tx: Transaction, with_property: bool) -> None:
        if with_property:
            owned_property.change_at_once(tx, name, is_set=False)
        tx.run(statement("store/retire"), run=name).consume()
        purge_if_small(tx)

    with sole_writer(connection) as writer:
        owned_property.finish_pending(writer, skip=name)
        if exists := writer.write(partial(check_writable, name=name)):
            if is_large := owned_property.is_large(connection, name):
                owned_property.change_in_batches(writer, name, is_set=False)
            writer.write(partial(drop, with_property=not is_large))
    if not exists:
        raise unknown_run(connection, name)


def check_writable(tx: Transaction, name: str, owned: str | None = None) -> bool:
    """Raise if the run is in a newer format, or the property `owned` is taken. Returns whether the run exists."""
    versions = tx.run(statement("store/version"), run=name).value()
    for version in versions:
        refuse_newer(name, version)
    owned_property.require_free(tx, name, owned)
    return bool(versions)


class _Staging:
    """The steps that build a run under the label `KPlexStaged`, which readers ignore, and then publish it."""

    def __init__(self, parameters: WriteParameters) -> None:
        self._parameters, self._token = parameters, uuid.uuid4().hex
        self._groups: dict[int, str] = {}  # the elementId of each group added so far, by rank
        self._communities: dict[int, str] = {}  # the same for communities, by id

    @property
    def fits_one_transaction(self) -> bool:
        """Whether the communities fit in one transaction. A node counts twice: for its community and its core."""
        return 2 * sum(len(some["ids"]) for some in self._parameters.community_members) <= PER_TRANSACTION

    def batches(self) -> list[list[Step]]:
        """One list of steps for each kind of work, in the order to run them. Each step fits in one transaction."""

        def steps(
            step: Callable[..., None], items: list[T], weight: Callable[[T], int], limit: int = PER_TRANSACTION
        ) -> list[Step]:
            return [partial(step, batch=batch) for batch in _batches(items, weight, limit)]

        given = self._parameters
        return [
            steps(self._add_groups, given.groups, _weight),
            steps(self._check_members, given.members, lambda member: 1 + len(member["links"]), MAX_LINKS),
            steps(self._add_evidence, given.evidence, lambda each: 1 + len(each["properties"]["members"]) // 32),
            steps(self._add_communities, given.communities, lambda _: 2),
            steps(self._add_members, given.community_members, lambda some: len(some["ids"])),
            steps(self._add_cores, given.cores, lambda _: 1),
        ]

    def begin(self, tx: Transaction) -> None:
        tx.run(statement("store/stage"), properties=self._parameters.run, token=self._token).consume()

    def publish(self, tx: Transaction) -> None:
        tx.run(statement("store/retire"), run=self._parameters.run["name"]).consume()
        if not self._run(tx, "publish")[0]:
            raise DatabaseError("Another writer cleared the unfinished run, so nothing was written. Try again.")
        purge_if_small(tx)

    def _run(self, tx: Transaction, name: str, **parameters: Any) -> Any:
        return tx.run(statement(f"store/{name}"), parameters, token=self._token).single(strict=True)

    def _with_ids(self, batch: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
        """Copy the items, adding the elementId of the group of `rank`, and replacing `community` by its elementId."""
        return [
            {
                **each,
                "group": self._groups.get(each.get("rank", 0)),
                "community": self._communities.get(each.get("community", 0)),
            }
            for each in batch
        ]

    def _add_groups(self, tx: Transaction, batch: list[GroupToAdd]) -> None:
        added, made = self._run(tx, "add-groups", groups=batch)
        self._groups.update(made)
        if added != sum(len(group["members"]) for group in batch):
            raise _changed(f"a member has been deleted, {_CLEARED}")

    def _add_evidence(self, tx: Transaction, batch: list[Any]) -> None:
        if self._run(tx, "add-evidence", evidence=self._with_ids(batch))[0] != len(batch):
            raise _changed(f"a shared node has been deleted, {_CLEARED}")

    def _add_communities(self, tx: Transaction, batch: list[Any]) -> None:
        self._communities.update(self._run(tx, "add-communities", communities=batch)[0])

    def _add_members(self, tx: Transaction, batch: list[Any]) -> None:
        if self._run(tx, "add-members", members=self._with_ids(batch))[0] != sum(len(some["ids"]) for some in batch):
            raise _changed(f"a member has been deleted or renamed, {_CLEARED}")

    def _add_cores(self, tx: Transaction, batch: list[Any]) -> None:
        if self._run(tx, "add-cores", cores=self._with_ids(batch))[0] != len(batch):
            raise _changed(f"a core has been deleted, {_CLEARED}")

    def _check_members(self, tx: Transaction, batch: list[MemberToCheck]) -> None:
        parameters = self._parameters
        if gone := tx.run(statement("store/changed"), dict(parameters.scope), members=batch).single():
            name_of = {member["id"]: member["name"] for member in parameters.members}
            if not gone["present"]:
                or_else = ", or no longer meets --node-where" * ("nodeWhere" in parameters.run)
                raise _changed(f"the member {name_of[gone['member']]!r} is gone{or_else}")
            if "viaLabels" in parameters.run:
                raise _changed(f"{name_of[gone['member']]!r} no longer has the shared node {gone['lost']}")
            raise _changed(f"{name_of[gone['member']]!r} and {name_of[gone['lost']]!r} are no longer linked")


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
