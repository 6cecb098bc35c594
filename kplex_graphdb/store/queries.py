"""The queries about a stored run, whose text is in procedures/cypher."""

import dataclasses
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS
from kplex_graphdb.data.run import Outsider
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import Table, as_table, plain
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.pull.look_up import find_anchors, typed_as_key
from kplex_graphdb.store.read_run import find_run, only_run
from kplex_graphdb.store.schema import projection_from
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import checked_name, statement
from kplex_graphdb.support.did_you_mean import suggestion

NAMES = ["members", "of-node", "overlap", "fringe", "bridges", "summary", "evidence"]
_OF_COMMUNITIES = ("members", "of-node", "bridges", "summary")
_FOLLOW_LINKS = ("fringe", "bridges")


def query_text(name: str, of_communities: bool = False) -> str:
    """A query's Cypher. For a run of communities, a query that has no community version reports on the cores."""
    if name not in NAMES:
        raise InputError(f"There is no query {name!r}. {suggestion(str(name), NAMES, 'The queries are')}")
    return statement(f"communities/{name}" if of_communities and name in _OF_COMMUNITIES else name)


def run_query(connection: Connection, name: str, run_name: str | None, node: Any) -> Table:
    query_text(name)
    if (node is None) == (name == "of-node"):
        raise InputError("of-node needs --node." if node is None else f"--node is for of-node, not for {name}.")
    connection.skip_dead_connections()
    run = find_run(connection, only_run(connection) if run_name is None else checked_name(run_name, "run name"))
    projection, text = projection_from(run.properties), query_text(name, run.has_communities)
    if name in _FOLLOW_LINKS and projection.query is not None:
        raise InputError(
            f"{name} follows the links of a run's projection, and {run.name!r} came from --query, whose links "
            "are not in the database. Use members, of-node, overlap or summary."
        )

    table = connection.read(lambda tx: as_table(tx.run(text, run=run.name, node=None if node is None else str(node))))
    if node is not None and not table.rows:  # raise if the node does not exist, as opposed to being in no group
        find_anchors(
            connection,
            dataclasses.replace(projection, filters=NO_FILTERS),
            [typed_as_key(connection, projection, str(node))],
        )
    if (
        name == "evidence"
        and not table.rows
        and not ("skippedCount" in run.properties and run.properties["mode"] == "find")
    ):
        progress.listener().note(f"The run {run.name!r} has no evidence. `kplex find --via` stores it with its groups.")
    return table


def fringes_of(connection: Connection, run_name: str, ranks: list[int]) -> dict[int, list[Outsider]]:
    """Run the fringe query for only these groups, since a run may have thousands. Returns the outsiders by rank."""
    before, after = statement("fringe").split(groups := "WHERE run.query IS NULL")
    text = f"{before}{groups} AND group.rank IN $ranks{after}"
    fringes: dict[int, list[Outsider]] = {rank: [] for rank in ranks}
    for row in plain(connection.rows(text, run=run_name, ranks=ranks)):
        fringes[row["rank"]].append(Outsider(row["outsider"], row["caption"], row["linkedTo"]))
    return fringes
