"""Pulling relationships, packed as the nodes are. Reads are no snapshot, so an edge to an unseen node is dropped."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.read.pull.nodes import Ids, Nodes
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import among, any_of, either_way

EDGES_PER_RECORD = 240_000
_FIRST_BATCH = 256  # in nodes
_LARGEST_BATCH = 20_000
_SPAN_BITS = 22  # a packed edge is its target's id, then its source's distance from the batch's lowest id


def pull_arcs(connection: Connection, ids: Ids, pattern: str, condition: str = "true") -> tuple[Ids, Ids]:
    """The ids of `a` and `b`, where `a` is one of these nodes and the pattern leads to `b` by a relationship `r`.

    Each batch is sized from the last to fill a third of a record. One that overflows is asked again in part.
    """
    text = (  # SKIP 0 keeps the planner from scanning all relationships for each batch
        f"MATCH (a) WHERE id(a) IN $ids WITH a SKIP 0 MATCH {pattern} WHERE {condition}"
    )
    packing = f"WITH a, b LIMIT $most RETURN collect(id(b) * {1 << _SPAN_BITS} + id(a) - $low)"

    def of_hub(hub: int, modulus: int, remainder: int) -> list[int]:
        """The arcs of one node that overflow a record, in four parts by the ids of their relationships."""
        part, arcs = f"{text} AND id(r) % $modulus = $remainder {packing}", list[int]()
        for own in range(remainder, 4 * modulus, modulus):
            found = connection.value(
                part, ids=[hub], low=hub, most=EDGES_PER_RECORD, modulus=4 * modulus, remainder=own
            )
            arcs += found if len(found) < EDGES_PER_RECORD else of_hub(hub, 4 * modulus, own)
        return arcs

    ids = np.sort(ids)
    sources, targets, start, size = [ids[:0]], [ids[:0]], 0, _FIRST_BATCH
    while start < len(ids):
        batch = ids[start : min(start + size, ids.searchsorted(ids[start] + (1 << _SPAN_BITS)))].tolist()
        arcs = connection.value(f"{text} {packing}", ids=batch, low=batch[0], most=EDGES_PER_RECORD)
        if len(arcs) == EDGES_PER_RECORD:
            if len(batch) > 1:
                size = max(len(batch) // 8, 1)
                continue
            arcs = of_hub(batch[0], 1, 0)
        packed = np.fromiter(arcs, np.int64, len(arcs))
        sources.append(batch[0] + (packed & ((1 << _SPAN_BITS) - 1)))
        targets.append(packed >> _SPAN_BITS)
        start += len(batch)
        size = min(1 + len(batch) * EDGES_PER_RECORD // (3 * len(arcs) + 1), 16 * size, _LARGEST_BATCH)
        progress.listener().step("pull edges", start, len(ids))
    return np.concatenate(sources), np.concatenate(targets)


def pull_edges(connection: Connection, projection: Projection, nodes: Nodes) -> NDArray[np.uint32]:
    """The relationships among these nodes, as pairs of positions."""
    condition = "true"
    # Checking a label costs a third more, and pays only if it keeps many edges from travelling.
    if projection.node_labels and connection.value("MATCH (n) RETURN count(n)") > 1.2 * len(nodes.ids):
        condition = f"b{any_of(projection.node_labels)}"
    arcs = pull_arcs(
        connection, np.array(nodes.ids, np.int64), f"(a){either_way(projection.relationship_types)}>(b)", condition
    )
    sources, targets = map(nodes.positions, arcs)
    return np.column_stack([sources.astype(np.uint32), targets.astype(np.uint32)])[targets >= 0]


def pull_neighbours(connection: Connection, projection: Projection, ids: Ids, labels: Sequence[str]) -> tuple[Ids, Ids]:
    """Each of these nodes beside each other node with one of the labels that it is related to, once for each pair."""
    pattern = f"(a){either_way(projection.relationship_types)}(b)"
    sources, targets = pull_arcs(connection, ids, pattern, f"{among('b', labels)} AND b <> a")
    order = np.lexsort((targets, sources))
    sources, targets = sources[order], targets[order]
    is_new = (np.diff(sources, prepend=-1) != 0) | (np.diff(targets, prepend=-1) != 0)
    return sources[is_new], targets[is_new]
