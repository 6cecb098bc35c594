"""Reading stored runs."""

import json
from typing import Any

from kplex_graphdb.database.link import Link, Transaction
from kplex_graphdb.database.projection import suggestion
from kplex_graphdb.database.schema import SCHEMA_VERSION, Properties
from kplex_graphdb.database.statements import statement
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import DatabaseError, InputError

_READ_TRIES = 5


def refuse_newer(name: str, version: Any) -> None:
    if not isinstance(version, int) or version > SCHEMA_VERSION:
        raise InputError(
            f"The run {name!r} is stored in format {version}, and this version knows format {SCHEMA_VERSION}. "
            "It is left as it is: upgrade kplex-graphdb, or use another name."
        )


def unknown_run(link: Link, name: str) -> InputError:
    known = [run["name"] for run in list_runs(link)]
    return InputError(f"The database has no run {name!r}. {suggestion(name, known)}")


def list_runs(link: Link) -> list[Properties]:
    """Each run's properties and the `size` of its first group, the newest first."""
    return link.read(lambda tx: _runs(tx, None))


def find_run(link: Link, name: str) -> Properties:
    for run in link.read(lambda tx: _runs(tx, name)):
        refuse_newer(name, run.get("schemaVersion"))
        return run
    raise unknown_run(link, name)


def read_run(link: Link, name: str) -> Properties:
    """A run with its `groups`. Reads are no snapshot, so it is read again if it was replaced meanwhile."""
    run = find_run(link, name)
    for _ in range(_READ_TRIES):
        rows = link.rows(statement("store/read-groups"), run=name)
        before, run = run, find_run(link, name)
        if run == before:
            groups = [row["group"] | {"members": plain(row["members"])} for row in rows]
            return run | {"groups": sorted(groups, key=lambda group: group["rank"])}
    raise DatabaseError(f"The run {name!r} keeps being replaced. Try again when its writer has finished.")


def _runs(tx: Transaction, name: str | None) -> list[Properties]:
    runs = [plain(run) | {"size": size} for run, size in tx.run(statement("store/list-runs"), run=name)]
    for run in runs:
        if run.get("schemaVersion") == SCHEMA_VERSION:
            run["stages"] = json.loads(run.get("stages", "[]"))
    return runs


def only_run(link: Link) -> str:
    """The name of the run, where there is just one."""
    names = [run["name"] for run in list_runs(link)]
    if len(names) != 1:
        listed = f"There are: {', '.join(map(repr, names[:10]))}." if names else "`kplex find --write NAME` stores one."
        raise InputError(f"Name a stored run. {listed}")
    return names[0]
