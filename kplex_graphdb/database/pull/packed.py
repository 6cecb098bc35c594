"""Nodes and edges in packed batches.

The driver spends about 20 microseconds on a record and next to nothing on a list item, so each
record here holds thousands of nodes or edges. Reads are not a snapshot: an edge to a node that was
not seen is dropped. Numeric ids are used only within a pull.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb import progress
from kplex_graphdb.database.link import Transaction
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.statements import among, any_of, quote

Ids = NDArray[np.int64]

NODES_PER_RECORD = 4_000
EDGES_PER_RECORD = 240_000
_FIRST_BATCH = 256  # in nodes
_LARGEST_BATCH = 20_000
_SPAN_BITS = 22  # a packed edge is its target's id, then its source's distance from the batch's lowest id
_MOST_COLLECTED = 100_000  # nodes whose ids the server may hold in one list
_THINNEST_RANGE = 20  # ids are tried one by one only if at least one in this many is wanted


@dataclass
class Nodes:
    """Columns with an entry for each node."""

    ids: list[int] = field(default_factory=list)
    element_ids: list[str] = field(default_factory=list)
    keys: list[Any] = field(default_factory=list)
    captions: list[Any] = field(default_factory=list)

    def positions(self, ids: Ids) -> Ids:
        """Where these ids are, and -1 for any that is not here."""
        known = np.array(self.ids, np.int64)
        if not len(known):
            return np.full_like(ids, -1)
        low, high = known.min(), known.max()
        if high - low < _THINNEST_RANGE * len(known):
            table = np.full(high - low + 3, -1)  # with a -1 at either end
            table[known - low + 1] = np.arange(len(known))
            return table.take(ids - low + 1, mode="clip")
        by_id = np.argsort(known)
        places = by_id.take(known[by_id].searchsorted(ids), mode="clip")
        return np.where(known[places] == ids, places, -1)


def pull_nodes(tx: Transaction, projection: Projection, only: Ids | None = None, least_degree: int = 0) -> Nodes:
    """The projection's nodes, or those of them that have one of these ids and this many relationships."""
    progress.listener().step("pull nodes")
    columns = {"ids": "id(a)", "element_ids": "elementId(a)"}
    for column, name in (("keys", projection.key), ("captions", projection.show)):
        if name:
            columns[column] = f"a.{quote(name)}"
    enough = f"AND COUNT {{ (a){projection.either_way}() }} >= $least" if least_degree > 0 else ""
    lists = ", ".join(f"[a IN found | {value}] AS {column}" for column, value in columns.items())
    count, batches, parameters = _id_batches(tx, projection, only)
    text = (
        f"{batches} CALL (batch) {{ UNWIND batch AS i MATCH (a) WHERE id(a) = i "
        f"WITH a WHERE {among('a', projection.node_labels)} {enough} RETURN collect(a) AS found }} RETURN {lists}"
    )
    nodes = Nodes()
    for record in tx.run(text, parameters, step=NODES_PER_RECORD, least=least_degree):
        for column, values in zip(columns, record, strict=True):
            getattr(nodes, column).extend(values)
        progress.listener().step("pull nodes", len(nodes.ids), count)
    return nodes


def _id_batches(tx: Transaction, projection: Projection, only: Ids | None) -> tuple[int, str, dict[str, Any]]:
    """The number of nodes, and the start of a statement that gives a `batch` of their ids a row."""
    cut = "UNWIND range(0, size(ids) - 1, $step) AS i WITH ids[i..i + $step] AS batch"
    if only is not None:
        return len(only), cut.replace("ids", "$ids"), {"ids": only.tolist()}
    scan = f"MATCH (a) WHERE {among('a', projection.node_labels)}"
    count, low, high = tx.run(f"{scan} RETURN count(a), min(id(a)), max(id(a))").single(strict=True)
    if count > _MOST_COLLECTED and high - low < _THINNEST_RANGE * count:
        ranges = "UNWIND range($low, $high, $step) AS i WITH range(i, i + $step - 1) AS batch"
        return count, ranges, {"low": low, "high": high}
    return count, f"{scan} WITH collect(id(a)) AS ids {cut}", {}


def pull_arcs(tx: Transaction, nodes: Nodes, pattern: str) -> tuple[Ids, Ids]:
    """The positions of `a` and the ids of `b`, for a pattern that leads from one to the other.

    Each batch is sized from the last to fill a third of a record. One that overflows is asked again in part.
    """
    text = (  # SKIP 0 keeps the planner from scanning all relationships for each batch
        f"MATCH (a) WHERE id(a) IN $ids WITH a SKIP 0 MATCH {pattern} "
        f"WITH a, b LIMIT $most RETURN collect(id(b) * {1 << _SPAN_BITS} + id(a) - $low)"
    )
    ids = np.sort(np.array(nodes.ids, np.int64))
    sources, targets, start, size = [ids[:0]], [ids[:0]], 0, _FIRST_BATCH
    while start < len(ids):
        batch = ids[start : min(start + size, ids.searchsorted(ids[start] + (1 << _SPAN_BITS)))].tolist()
        most = EDGES_PER_RECORD if len(batch) > 1 else 2**62
        arcs = tx.run(text, ids=batch, low=batch[0], most=most).single(strict=True)[0]
        if len(arcs) == most:
            size = max(len(batch) // 8, 1)
            continue
        packed = np.fromiter(arcs, np.int64, len(arcs))
        sources.append(batch[0] + (packed & ((1 << _SPAN_BITS) - 1)))
        targets.append(packed >> _SPAN_BITS)
        start += len(batch)
        size = min(1 + len(batch) * EDGES_PER_RECORD // (3 * len(arcs) + 1), 16 * size, _LARGEST_BATCH)
        progress.listener().step("pull edges", start, len(ids))
    return nodes.positions(np.concatenate(sources)), np.concatenate(targets)


def pull_edges(tx: Transaction, projection: Projection, nodes: Nodes) -> NDArray[np.uint32]:
    """The relationships among these nodes, as pairs of positions."""
    pattern = f"(a){projection.either_way}>(b)"
    # Checking a label costs a third more, and pays only if it keeps many edges from travelling.
    if projection.node_labels and tx.run("MATCH (n) RETURN count(n)").value()[0] > 1.2 * len(nodes.ids):
        pattern += f" WHERE b{any_of(projection.node_labels)}"
    sources, targets = pull_arcs(tx, nodes, pattern)
    targets = nodes.positions(targets)
    return np.column_stack([sources.astype(np.uint32), targets.astype(np.uint32)])[targets >= 0]


def in_batches(ids: Ids) -> Iterator[list[int]]:
    return (ids[at : at + NODES_PER_RECORD].tolist() for at in range(0, len(ids), NODES_PER_RECORD))
