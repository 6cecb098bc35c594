"""Loading a graph. Only what the database lacks is created, so a second load finishes the first."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection, Transaction
from kplex_graphdb.database.idle_transaction import with_stable_ids
from kplex_graphdb.errors import GraphChangedError, InputError
from kplex_graphdb.read.pull.edges import pull_edges
from kplex_graphdb.read.pull.nodes import Nodes, pull_nodes
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import any_of, checked_name, quote

_PER_TRANSACTION = 2_500


class Added(NamedTuple):
    nodes: int
    relationships: int


def load(connection: Connection, graph: NamedGraph, label: str, relationship_type: str, key: str) -> Added:
    projection = Projection((checked_name(label, "label"),), (checked_name(relationship_type, "type"),), key)
    names = graph.names.tolist()
    if any(isinstance(name, int) and not -(2**63) <= name < 2**63 for name in names):
        names = [str(name) for name in names]  # Neo4j's integers have 64 bits
    names, id_of, present = with_stable_ids(connection, lambda: _present(connection, projection, names))

    new = [name for name in names if name not in id_of]
    for at in range(0, len(new), _PER_TRANSACTION):
        some = new[at : at + _PER_TRANSACTION]
        id_of.update(
            zip(some, connection.write(partial(_create_nodes, projection=projection, names=some)), strict=True)
        )
        progress.listener().step("load nodes", at + len(some), len(new))

    ends = graph.adjacency.ends()
    ends, ids, keys = (
        ends[~np.isin(_packed(ends), present)],
        np.array([id_of[name] for name in names]),
        name_array(names),
    )
    for at in range(0, len(ends), _PER_TRANSACTION):
        batch = ends[at : at + _PER_TRANSACTION].reshape(-1)
        connection.write(
            partial(_create_edges, projection=projection, ids=ids[batch].tolist(), keys=keys[batch].tolist())
        )
        progress.listener().step("load edges", at + len(batch) // 2, len(ends))
    return Added(len(new), len(ends))


def _create_nodes(tx: Transaction, projection: Projection, names: list[Any]) -> list[int]:
    node = f"(a{any_of(projection.node_labels)} {{{quote(str(projection.key))}: name}})"
    return tx.run(f"UNWIND $names AS name CREATE {node} RETURN collect(id(a))", names=names).single(strict=True)[0]


def _create_edges(tx: Transaction, projection: Projection, ids: list[int], keys: list[Any]) -> None:
    """Neo4j gives a deleted node's id to a new one, so each end must still have its label and its key."""
    label, key = any_of(projection.node_labels), quote(str(projection.key))
    text = (  # SKIP 0 keeps the planner to the look-up by id
        "UNWIND range(0, size($ids) - 1, 2) AS i MATCH (a) WHERE id(a) = $ids[i] MATCH (b) WHERE id(b) = $ids[i + 1] "
        f"WITH i, a, b SKIP 0 WHERE a{label} AND a.{key} = $keys[i] AND b{label} AND b.{key} = $keys[i + 1] "
        f"CREATE (a)-[r{any_of(projection.relationship_types)}]->(b) RETURN count(r)"
    )
    if 2 * tx.run(text, ids=ids, keys=keys).single(strict=True)[0] != len(ids):
        raise GraphChangedError("The graph changed: nodes were deleted or renamed during the load. Run it again.")


def _packed(ends: NDArray[Any]) -> NDArray[np.int64]:
    """An edge as one number, whatever its direction."""
    return ends.min(axis=1).astype(np.int64) << 32 | ends.max(axis=1)


def _typed_alike(names: list[Any], nodes: Nodes, projection: Projection) -> list[Any]:
    """A key must be all text or all numbers, also after a second file is loaded."""
    label, kinds = projection.node_labels[0], set(map(type, nodes.keys))
    has_numbers = int in kinds or float in kinds
    if keyless := nodes.keys.count(None):
        progress.listener().note(
            f"{keyless:,} {label} nodes have no {projection.key!r}, so no name can match them. Is --key right?"
        )
    if names and isinstance(names[0], str) and has_numbers and str not in kinds:
        raise InputError(
            f"The {projection.key!r} of the {label} nodes is a number, and the file's names are text. "
            "Mend the names that are not plain integers, or load under another --label or --key."
        )
    return [str(name) for name in names] if str in kinds and not has_numbers else names


def _present(
    connection: Connection, projection: Projection, names: list[Any]
) -> tuple[list[Any], dict[Any, int], NDArray[np.int64]]:
    """The names as they will be stored, the ids of those that have a node already, and the edges among those."""
    nodes = pull_nodes(connection, projection)
    names = _typed_alike(names, nodes, projection)
    place_of = {name: place for place, name in enumerate(names)}
    places = np.full(len(nodes.ids), -1, np.int64)
    id_of: dict[Any, int] = {}
    for i, (value, node) in enumerate(zip(nodes.keys, nodes.ids, strict=True)):
        if type(value) in (str, int, float) and value in place_of:
            if id_of.setdefault(value, node) != node:
                raise InputError(
                    f"Two {projection.node_labels[0]} nodes have {projection.key!r} = {value!r}, among them "
                    f"{nodes.element_ids[i]}. Merge them, or load under another --label or --key."
                )
            places[i] = place_of[value]
    ends = places[pull_edges(connection, projection, nodes)]
    return names, id_of, _packed(ends[(ends >= 0).all(axis=1)])
