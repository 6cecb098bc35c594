"""Linking nodes that share neighbours, such as accounts through phones."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import plain
from kplex_graphdb.read.pull.edges import pull_neighbours
from kplex_graphdb.read.pull.nodes import Ids, Nodes
from kplex_graphdb.read.sharing import sharing_edges


def pull_via_edges(
    connection: Connection, projection: Projection, nodes: Nodes, is_partial: bool, threads: int
) -> NDArray[np.uint32]:
    """A shared node's degree is how many of the projection's nodes have it, pulled or not."""
    holders, targets = pull_neighbours(connection, projection, np.array(nodes.ids, np.int64), projection.via)
    shared, columns = np.unique(targets, return_inverse=True)
    pairs = np.column_stack([nodes.positions(holders), columns])
    degrees = (
        shared_degrees(connection, projection, shared)
        if is_partial
        else np.bincount(pairs[:, 1], minlength=len(shared))
    )
    return sharing_edges(
        pairs, len(nodes.ids), degrees, projection, lambda i: _described(connection, int(shared[i])), threads
    )


def shared_degrees(connection: Connection, projection: Projection, shared: Ids) -> Ids:
    """How many of the projection's nodes have each of these sorted nodes. The client counts, so a hub is no burden."""
    sources, _ = pull_neighbours(connection, projection, shared, projection.node_labels)
    return np.bincount(shared.searchsorted(sources), minlength=len(shared))


def _described(connection: Connection, node: int) -> str:
    text = "MATCH (b) WHERE id(b) = $id RETURN labels(b), elementId(b), properties(b)"
    for labels, element_id, properties in connection.records(text, {"id": node}):
        facts = ", ".join(f"{name}: {value!r}"[:60] for name, value in list(plain(properties).items())[:3])
        return f"the shared node (:{':'.join(labels)} {{{facts}}}) {element_id}"
    return "a shared node that has been deleted since"
