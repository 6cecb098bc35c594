"""Nodes and edges in packed batches.

The driver spends about 20 microseconds on a record and next to nothing on a list item, so each
record here holds thousands of nodes or edges. Each statement is a transaction of its own, and so
stays within the server's limits on time and memory. Reads are not a snapshot: an edge to a node
that was not seen is dropped.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from neo4j import READ_ACCESS
from numpy.typing import NDArray

from kplex_graphdb import progress
from kplex_graphdb.database.link import IdleTransaction, Link, T
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.statements import among, any_of, quote

Ids = NDArray[np.int64]

NODES_PER_RECORD = 4_000
_RECORDS_PER_STATEMENT = 8
EDGES_PER_RECORD = 240_000
_FIRST_BATCH = 256  # in nodes
_LARGEST_BATCH = 20_000
_SPAN_BITS = 22  # a packed edge is its target's id, then its source's distance from the batch's lowest id
_MOST_COLLECTED = 100_000  # nodes whose ids the server may hold in one list
_STIRRING_PRIME = 10_007  # ids that come at even intervals have all remainders by it
# Ids are tried one by one only if at least one in so many is wanted: where one list could hold them, and where not.
_DENSE_RANGE, _THINNEST_RANGE = 2, 20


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


def with_stable_ids(link: Link, work: Callable[[], T]) -> T:
    """Neo4j gives a deleted node's id to a new one, but not while a transaction from before the deletion is open.

    So one stays open during the work. If it was lost, the work is done once more.
    """
    for _ in range(2):
        with closing(IdleTransaction(link, READ_ACCESS, "MATCH (n) RETURN count(n)")) as oldest:
            outcome = work()
            if oldest.is_open():
                break
    return outcome


def pull_nodes(link: Link, projection: Projection, only: Ids | None = None, least_degree: int = 0) -> Nodes:
    """The projection's nodes, or those of them that have one of these ids and this many relationships."""
    progress.listener().step("pull nodes")
    columns = {"ids": "id(a)", "element_ids": "elementId(a)"}
    for column, name in (("keys", projection.key), ("captions", projection.show)):
        if name:
            columns[column] = f"a.{quote(name)}"
    enough = f"AND COUNT {{ (a){projection.either_way}() }} >= $least" if least_degree > 0 else ""
    lists = ", ".join(f"[a IN found | {value}] AS {column}" for column, value in columns.items())
    candidates = _candidates(link, projection) if only is None else only
    batches = (
        "UNWIND range($low, $high, $step) AS i WITH range(i, i + $step - 1) AS batch"
        if isinstance(candidates, range)
        else "UNWIND range(0, size($ids) - 1, $step) AS i WITH $ids[i..i + $step] AS batch"
    )
    text = (
        f"{batches} CALL (batch) {{ UNWIND batch AS i MATCH (a) WHERE id(a) = i "
        f"WITH a WHERE {among('a', projection.node_labels)} {enough} RETURN collect(a) AS found }} RETURN {lists}"
    )
    nodes, step = Nodes(), NODES_PER_RECORD * _RECORDS_PER_STATEMENT
    for at in range(0, len(candidates), step):
        ids = candidates[at : at + step]
        parameters = {"low": ids[0], "high": ids[-1]} if isinstance(ids, range) else {"ids": ids.tolist()}
        for record in link.records(text, {**parameters, "step": NODES_PER_RECORD, "least": least_degree}):
            for column, values in zip(columns, record, strict=True):
                getattr(nodes, column).extend(values)
        progress.listener().step("pull nodes", at + len(ids), len(candidates))
    return nodes


def _candidates(link: Link, projection: Projection) -> Ids | range:
    """The ids of the projection's nodes, or a range that holds them if trying each of its ids costs less."""
    scan = f"MATCH (a) WHERE {among('a', projection.node_labels)}"
    [(count, low, high)] = link.records(f"{scan} RETURN count(a), min(id(a)), max(id(a))")
    scans = -(-count // max(_MOST_COLLECTED, 1))
    if count and high - low < (max(_THINNEST_RANGE, scans) if scans > 1 else _DENSE_RANGE) * count:
        return range(low, high + 1)
    text = f"{scan} AND id(a) % {_STIRRING_PRIME} % $scans = $scan RETURN collect(id(a))"
    return np.sort(np.array([i for n in range(scans) for i in link.value(text, scans=scans, scan=n)], np.int64))


def pull_arcs(link: Link, ids: Ids, pattern: str, condition: str = "true") -> tuple[Ids, Ids]:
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
            found = link.value(part, ids=[hub], low=hub, most=EDGES_PER_RECORD, modulus=4 * modulus, remainder=own)
            arcs += found if len(found) < EDGES_PER_RECORD else of_hub(hub, 4 * modulus, own)
        return arcs

    ids = np.sort(ids)
    sources, targets, start, size = [ids[:0]], [ids[:0]], 0, _FIRST_BATCH
    while start < len(ids):
        batch = ids[start : min(start + size, ids.searchsorted(ids[start] + (1 << _SPAN_BITS)))].tolist()
        arcs = link.value(f"{text} {packing}", ids=batch, low=batch[0], most=EDGES_PER_RECORD)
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


def pull_edges(link: Link, projection: Projection, nodes: Nodes) -> NDArray[np.uint32]:
    """The relationships among these nodes, as pairs of positions."""
    condition = "true"
    # Checking a label costs a third more, and pays only if it keeps many edges from travelling.
    if projection.node_labels and link.value("MATCH (n) RETURN count(n)") > 1.2 * len(nodes.ids):
        condition = f"b{any_of(projection.node_labels)}"
    arcs = pull_arcs(link, np.array(nodes.ids, np.int64), f"(a){projection.either_way}>(b)", condition)
    sources, targets = map(nodes.positions, arcs)
    return np.column_stack([sources.astype(np.uint32), targets.astype(np.uint32)])[targets >= 0]


def pull_neighbours(link: Link, projection: Projection, ids: Ids, labels: Sequence[str]) -> tuple[Ids, Ids]:
    """Each of these nodes beside each other node with one of the labels that it is related to, once for each pair."""
    pattern = f"(a){projection.either_way}(b)"
    sources, targets = pull_arcs(link, ids, pattern, f"{among('b', labels)} AND b <> a")
    order = np.lexsort((targets, sources))
    sources, targets = sources[order], targets[order]
    is_new = (np.diff(sources, prepend=-1) != 0) | (np.diff(targets, prepend=-1) != 0)
    return sources[is_new], targets[is_new]
