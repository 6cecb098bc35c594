"""The queries about a stored run, whose text is in procedures/cypher."""

import dataclasses
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.run import Outsider
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import Table, as_table, plain
from kplex_graphdb.errors import InputError, refusal
from kplex_graphdb.read.pull.look_up import find_anchors, typed_as_key
from kplex_graphdb.store.read_run import find_run, only_run
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import checked_name, has_statement, statement
from kplex_graphdb.support.did_you_mean import suggestion

NAMES = ["members", "of-node", "overlap", "fringe", "bridges", "summary", "evidence"]
_FOLLOW_LINKS = ("fringe", "bridges")


def query_text(name: str, mode: str | None = None) -> str:
    """A query's Cypher. A job may have its own version, in a folder with its name. The others report on groups."""
    if name not in NAMES:
        raise InputError(f"There is no query {name!r}. {suggestion(str(name), NAMES, 'The queries are')}")
    return statement(f"{mode}/{name}" if has_statement(f"{mode}/{name}") else name)


def run_query(connection: Connection, name: str, run_name: str | None, node: Any) -> Table:
    query_text(name)
    if (node is None) == (name == "of-node"):
        raise refusal("of-node needs <node>.") if node is None else refusal("<node> is for of-node, not for {}.", name)
    connection.skip_dead_connections()
    run = find_run(connection, only_run(connection) if run_name is None else checked_name(run_name, "run name"))
    projection, text = Projection.from_stored(run.properties), query_text(name, run.properties["mode"])
    if name in _FOLLOW_LINKS and projection.query is not None:
        problem = f"{name} follows the links of a run's projection, and {run.name!r} came from"
        cure = "Use members, of-node, overlap or summary."
        raise refusal("{} <query>, whose links are not in the database. {}", problem, cure)

    table = connection.read(lambda tx: as_table(tx.run(text, run=run.name, node=None if node is None else str(node))))
    if node is not None and not table.rows:  # raise if the node does not exist, as opposed to being in no group
        unfiltered = dataclasses.replace(projection, filters=NO_FILTERS)
        find_anchors(connection, unfiltered, [typed_as_key(connection, projection, str(node))])
    if name == "evidence" and not table.rows and not {"skippedCount", "optimal"} <= run.properties.keys():
        progress.listener().note(f"The run {run.name!r} has no evidence. `kplex find --via` stores it with its groups.")
    return table


def fringes_of(connection: Connection, run_name: str, ranks: list[int]) -> dict[int, list[Outsider]]:
    """Run the fringe query for only these groups, since a run may have thousands. Returns the outsiders by rank."""
    before, after = statement("fringe").split(groups := "WHERE run.query IS NULL")
    text = f"{before}{groups} AND group.rank IN $ranks{after}"
    fringes: dict[int, list[Outsider]] = {rank: [] for rank in ranks}
    for row in plain(connection.rows(text, run=run_name, ranks=ranks)):
        label = row["outsider"] if row["caption"] is None else row["caption"]
        fringes[row["rank"]].append(Outsider(label, row["linkedTo"]))
    return fringes
