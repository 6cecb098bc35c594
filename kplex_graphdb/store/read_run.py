"""Reading stored runs."""

import json
from typing import Any, NamedTuple

from kplex_graphdb.data.run import Run
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import DatabaseError, InputError
from kplex_graphdb.store.schema import (
    FORMATS,
    CommunityProperties,
    EvidenceRow,
    GroupProperties,
    MemberRow,
    RunProperties,
    evidence_from,
    group_from,
    run_from,
)
from kplex_graphdb.support.cypher import statement
from kplex_graphdb.support.did_you_mean import first_names, suggestion

NO_RUNS = "There are no stored runs. `kplex find --write NAME` stores one."
_READ_TRIES = 5


class RunHeader(NamedTuple):
    """A stored run without its groups. A run in a newer format may have different properties."""

    properties: RunProperties
    size: int  # of its first group

    @property
    def name(self) -> str:
        return self.properties["name"]

    @property
    def is_readable(self) -> bool:
        return self.properties.get("schemaVersion") in FORMATS

    @property
    def has_communities(self) -> bool:
        return self.properties.get("mode") == "communities"

    def as_json(self) -> dict[str, Any]:
        stored: dict[str, Any] = {**self.properties, "size": self.size}
        if not self.is_readable:
            return stored
        stored.setdefault("stages", "[]")
        return stored | {name: json.loads(stored[name]) for name in ("stages", "skipped", "filters") if name in stored}


class StoredRun(NamedTuple):
    header: RunHeader
    groups: list[tuple[GroupProperties, list[MemberRow], list[EvidenceRow]]]  # by rank
    communities: list[CommunityProperties]  # by id

    def as_run(self) -> Run:
        return run_from(self.header.properties, [group_from(*group) for group in self.groups], self.communities)

    def as_json(self) -> dict[str, Any]:
        """Every stored property, with the members of groups and cores as `find` gives them."""
        fields = self.header.as_json() | {"groups": [self._group_as_json(*group) for group in self.groups]}
        return fields | ({"communities": self.communities} if self.header.has_communities else {})

    def _group_as_json(
        self, stored: GroupProperties, rows: list[MemberRow], shared: list[EvidenceRow]
    ) -> dict[str, Any]:
        fields: dict[str, Any] = {**stored, "members": [row["member"] for row in rows]}
        if "show" in self.header.properties:
            fields["captions"] = [row["caption"] for row in rows]
        if evidence := evidence_from(stored, shared):
            names = list(map({row["index"]: row["member"] for row in rows}.get, range(stored["size"])))
            fields["evidence"] = [node.as_json(names) for node in evidence.shared]
        return fields


def refuse_newer(name: str, version: Any) -> None:
    if not isinstance(version, int) or version > FORMATS[-1]:
        raise InputError(
            f"The run {name!r} is stored in format {version}, and this version reads formats up to {FORMATS[-1]}. "
            "It is left as it is: upgrade kplex-graphdb, or use another name."
        )


def unknown_run(connection: Connection, name: str) -> InputError:
    known = [header.name for header in list_runs(connection)]
    return InputError(f"The database has no run {name!r}. {suggestion(name, known)}")


def list_runs(connection: Connection, name: str | None = None) -> list[RunHeader]:
    """All runs, newest first, or only the run called `name`."""
    return [
        RunHeader(plain(run), size) for run, size in connection.records(statement("store/list-runs"), {"run": name})
    ]


def find_run(connection: Connection, name: str) -> RunHeader:
    for header in list_runs(connection, name):
        refuse_newer(name, header.properties.get("schemaVersion"))
        return header
    raise unknown_run(connection, name)


def read_run(connection: Connection, name: str) -> StoredRun:
    """Read a whole run. Reads are not a snapshot, so this starts again if the run was replaced meanwhile."""
    header = find_run(connection, name)
    for _ in range(_READ_TRIES):
        rows = connection.rows(statement("store/read-groups"), run=name)
        communities = connection.column(statement("store/read-communities"), run=name) if header.has_communities else []
        before, header = header, find_run(connection, name)
        if header == before:
            rows.sort(key=lambda row: row["group"]["rank"])
            groups = [(row["group"] | row["coreOf"], plain(row["members"]), plain(row["evidence"])) for row in rows]
            return StoredRun(header, groups, sorted(communities, key=lambda community: community["id"]))
    raise DatabaseError(f"The run {name!r} keeps being replaced. Try again when its writer has finished.")


def only_run(connection: Connection) -> str:
    """The name of the only stored run. Raises an InputError if there are none or several."""
    names = [header.name for header in list_runs(connection)]
    if len(names) != 1:
        raise InputError(f"Choose a run with --run. The database has {first_names(names)}." if names else NO_RUNS)
    return names[0]
