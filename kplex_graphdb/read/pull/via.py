"""Linking nodes that share neighbours, such as accounts through phones."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import plain
from kplex_graphdb.read.pull.edges import pull_neighbours
from kplex_graphdb.read.pull.nodes import Ids, Nodes
from kplex_graphdb.support import progress

_MOST_NAMED = 20


def pull_via_edges(
    connection: Connection, projection: Projection, nodes: Nodes, is_partial: bool, threads: int
) -> NDArray[np.uint32]:
    """A shared node's degree is how many of the projection's nodes have it, pulled or not."""
    from kplex_graphdb.sparse.shared_neighbours import shared_neighbour_edges

    holders, targets = pull_neighbours(connection, projection, np.array(nodes.ids, np.int64), projection.via)
    shared, columns = np.unique(targets, return_inverse=True)
    pairs = np.column_stack([nodes.positions(holders), columns])
    degrees = (
        shared_degrees(connection, projection, shared)
        if is_partial
        else np.bincount(pairs[:, 1], minlength=len(shared))
    )
    skipped = degrees > (projection.max_via_degree or 0)
    _report(connection, projection, shared[skipped], degrees[skipped])
    shape = (len(nodes.ids), len(shared))
    return shared_neighbour_edges(pairs[~skipped[pairs[:, 1]]], shape, projection.min_shared or 1, threads)


def shared_degrees(connection: Connection, projection: Projection, shared: Ids) -> Ids:
    """How many of the projection's nodes have each of these sorted nodes. The client counts, so a hub is no burden."""
    sources, _ = pull_neighbours(connection, projection, shared, projection.node_labels)
    return np.bincount(shared.searchsorted(sources), minlength=len(shared))


def _report(connection: Connection, projection: Projection, skipped: Ids, degrees: Ids) -> None:
    text = "MATCH (b) WHERE id(b) = $id RETURN labels(b), elementId(b), properties(b)"
    for place in np.argsort(-degrees)[:_MOST_NAMED]:
        for labels, element_id, properties in connection.records(text, {"id": int(skipped[place])}):
            facts = ", ".join(f"{name}: {value!r}"[:60] for name, value in list(plain(properties).items())[:3])
            progress.listener().note(
                f"Skipped the shared node (:{':'.join(labels)} {{{facts}}}) {element_id}: its degree is "
                f"{degrees[place]}, and --max-via-degree is {projection.max_via_degree}."
            )
    if len(skipped) > _MOST_NAMED:
        progress.listener().note(f"Skipped {len(skipped) - _MOST_NAMED:,} more shared nodes of a lower degree.")
