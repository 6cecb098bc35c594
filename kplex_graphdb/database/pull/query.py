"""A graph from the user's own Cypher, which returns nodes as `source` and `target`."""

import numpy as np

from kplex_graphdb import progress
from kplex_graphdb.database.link import Link, TooBigError, Transaction
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.named import named_graph
from kplex_graphdb.database.pull.packed import EDGES_PER_RECORD, pull_nodes
from kplex_graphdb.errors import InputError
from kplex_graphdb.graph import Graph

_NULL, _NOT_A_NODE = -1, -2
_ENDS = ", ".join(
    f"CASE WHEN {end} IS NULL THEN {_NULL} "  # by way of a list, so that any type compiles
    f'WHEN {end} IS :: NODE THEN id([{end}, 0, ""][0]) ELSE {_NOT_A_NODE} END AS {end}'
    for end in ("source", "target")
)
_IN_BATCHES = (
    f"WITH collect(source) AS s, collect(target) AS t UNWIND range(0, size(s) - 1, {EDGES_PER_RECORD}) AS i "
    f"RETURN s[i..i + {EDGES_PER_RECORD}], t[i..i + {EDGES_PER_RECORD}]"
)
_ROW_BY_ROW = "RETURN [source], [target]"


def pull_by_query(link: Link, projection: Projection) -> Graph:
    text = str(projection.query).strip().removesuffix(";")
    if not text:
        raise InputError("The query is empty. It looks like: MATCH (source)-[:KNOWS]->(target) RETURN source, target")
    link.read(lambda tx: _check(tx, text, projection))
    try:
        return link.read(lambda tx: _pull(tx, text, projection, _IN_BATCHES))
    except TooBigError:
        progress.listener().note("The server has too little memory to batch this query's rows, so the pull is slow.")
        return link.read(lambda tx: _pull(tx, text, projection, _ROW_BY_ROW))


def _check(tx: Transaction, text: str, projection: Projection) -> None:
    """Ask the planner, which runs nothing. A read transaction alone is no access control."""
    try:
        plan = tx.run(f"EXPLAIN {text}", dict(projection.parameters or {}))
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"A query parameter cannot be sent to Neo4j: {error}.") from None
    columns = plan.keys()
    if plan.consume().query_type != "r":
        raise InputError("The query writes, so it was not run. --query takes Cypher that only reads.")
    if not {"source", "target"} <= set(columns):
        raise InputError(f"The query must return nodes as `source` and `target`. It returns: {', '.join(columns)}.")


def _pull(tx: Transaction, text: str, projection: Projection, ending: str) -> Graph:
    progress.listener().step("pull edges")
    sources, targets = [], []
    for record in tx.run(f"CALL () {{\n{text}\n}} WITH {_ENDS} {ending}", dict(projection.parameters or {})):
        sources += record[0]
        targets += record[1]
    ends = np.array([sources, targets], np.int64).T
    if (ends == _NOT_A_NODE).any():
        raise InputError("The query must return whole nodes as `source` and `target`. Name their property with --key.")
    nodes = pull_nodes(tx, projection, np.unique(ends[ends != _NULL]))  # a row with a null adds a lone node
    ends = nodes.positions(ends)
    return named_graph(projection, nodes, ends[(ends >= 0).all(axis=1)])
