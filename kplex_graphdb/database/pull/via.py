"""Linking nodes that share neighbours, such as accounts through phones."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb import progress
from kplex_graphdb.database.link import Transaction
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.packed import Ids, Nodes, in_batches, pull_arcs
from kplex_graphdb.database.statements import among
from kplex_graphdb.database.values import plain

_MOST_NAMED = 20


def pull_via_edges(
    tx: Transaction, projection: Projection, nodes: Nodes, in_part: bool, threads: int
) -> NDArray[np.uint32]:
    """A shared node's degree is how many of the projection's nodes have it, pulled or not."""
    from kplex_graphdb.peel.product import shared_neighbour_edges

    pattern = f"(a){projection.either_way}(b) WHERE {among('b', projection.via)} AND b <> a"
    rows, targets = pull_arcs(tx, nodes, pattern)
    shared, columns = np.unique(targets, return_inverse=True)
    pairs = np.column_stack(np.divmod(np.unique(rows * len(shared) + columns), max(len(shared), 1)))
    degrees = shared_degrees(tx, projection, shared) if in_part else np.bincount(pairs[:, 1], minlength=len(shared))
    skipped = degrees > (projection.max_via_degree or 0)
    _report(tx, projection, shared[skipped], degrees[skipped])
    shape = (len(nodes.ids), len(shared))
    return shared_neighbour_edges(pairs[~skipped[pairs[:, 1]]], shape, projection.min_shared or 1, threads)


def shared_degrees(tx: Transaction, projection: Projection, shared: Ids) -> Ids:
    text = (
        "UNWIND $ids AS i OPTIONAL MATCH (b) WHERE id(b) = i RETURN collect(COUNT { "
        f"MATCH (b){projection.either_way}(a) WHERE {among('a', projection.node_labels)} "
        f"AND a <> b RETURN DISTINCT a }})"
    )
    return np.array([n for ids in in_batches(shared) for n in tx.run(text, ids=ids).single(strict=True)[0]], np.int64)


def _report(tx: Transaction, projection: Projection, skipped: Ids, degrees: Ids) -> None:
    text = "MATCH (b) WHERE id(b) = $id RETURN labels(b), elementId(b), properties(b)"
    for place in np.argsort(-degrees)[:_MOST_NAMED]:
        for labels, element_id, properties in tx.run(text, id=int(skipped[place])):
            facts = ", ".join(f"{name}: {value!r}"[:60] for name, value in list(plain(properties).items())[:3])
            progress.listener().note(
                f"Skipped the shared node (:{':'.join(labels)} {{{facts}}}) {element_id}: its degree is "
                f"{degrees[place]}, and --max-via-degree is {projection.max_via_degree}."
            )
    if len(skipped) > _MOST_NAMED:
        progress.listener().note(f"Skipped {len(skipped) - _MOST_NAMED:,} more shared nodes of a lower degree.")
