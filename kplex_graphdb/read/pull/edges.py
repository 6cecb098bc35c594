"""Pulling relationships, packed as the nodes are. Reads are no snapshot, so an edge to an unseen node is dropped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.filters import Tally
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.pull.conditions import ALWAYS, Predicate, all_hold, is_member
from kplex_graphdb.read.pull.nodes import Ids, Nodes
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import any_of, either_way

EDGES_PER_RECORD = 240_000
_FIRST_BATCH = 256  # in nodes
_LARGEST_BATCH = 20_000
_SPAN_BITS = 22  # a packed edge is its target's id, then its source's distance from the batch's lowest id


class Arcs(NamedTuple):
    sources: Ids
    targets: Ids
    tested: int  # how many relationships matched the pattern,
    kept: int  # and how many of those met the conditions


def pull_arcs(
    reader: Reader, ids: Ids, pattern: str, where: Predicate = ALWAYS, kept: Predicate = ALWAYS, target: str = "b"
) -> Arcs:
    """The ids of `a` and the target, where the pattern leads from `a`, one of these nodes, by `r` to `b`.

    Each batch is sized from the last to fill a third of a record. One that overflows is asked again in part.
    """
    # The first SKIP 0 keeps the planner from scanning all relationships for each batch. The second keeps it from trying
    # each `b` that has a label against each `a`: a plan made while there were few is kept, and then fills the memory.
    barrier = "" if where is ALWAYS else "WITH a, r, b SKIP 0 "
    text = f"MATCH (a) WHERE id(a) IN $ids WITH a SKIP 0 MATCH {pattern} {barrier}WHERE {where.text}"
    arc = f"id({target}) * {1 << _SPAN_BITS} + id(a) - $low"
    packing = (
        f"WITH a, {target} LIMIT $most WITH collect({arc}) AS arcs RETURN arcs, size(arcs)"
        if kept is ALWAYS
        else f"WITH a, r, b LIMIT $most RETURN collect(CASE WHEN {kept.text} THEN {arc} END), count(*)"
    )

    def ask(batch: list[int], more: str = "", **given: int) -> tuple[list[int], int]:
        parameters = {"ids": batch, "low": batch[0], "most": EDGES_PER_RECORD, **where.parameters, **kept.parameters}
        [(arcs, tested)] = reader.records(f"{text} {more} {packing}", parameters | given)
        return arcs, tested

    def of_hub(hub: int, modulus: int, remainder: int) -> tuple[list[int], int]:
        """The arcs of one node that overflow a record, in four parts by the ids of their relationships."""
        arcs, tested = list[int](), 0
        for own in range(remainder, 4 * modulus, modulus):
            part = ask([hub], "AND id(r) % $modulus = $remainder", modulus=4 * modulus, remainder=own)
            found, number = part if part[1] < EDGES_PER_RECORD else of_hub(hub, 4 * modulus, own)
            arcs += found
            tested += number
        return arcs, tested

    ids = np.sort(ids)
    sources, targets, start, size, total = [ids[:0]], [ids[:0]], 0, _FIRST_BATCH, 0
    while start < len(ids):
        batch = ids[start : min(start + size, ids.searchsorted(ids[start] + (1 << _SPAN_BITS)))].tolist()
        arcs, tested = ask(batch)
        if tested == EDGES_PER_RECORD:
            if len(batch) > 1:
                size = max(len(batch) // 8, 1)
                continue
            arcs, tested = of_hub(batch[0], 1, 0)
        packed = np.fromiter(arcs, np.int64, len(arcs))
        sources.append(batch[0] + (packed & ((1 << _SPAN_BITS) - 1)))
        targets.append(packed >> _SPAN_BITS)
        start, total = start + len(batch), total + tested
        size = min(1 + len(batch) * EDGES_PER_RECORD // (3 * tested + 1), 16 * size, _LARGEST_BATCH)
        progress.listener().step("pull edges", start, len(ids))
    return Arcs(np.concatenate(sources), np.concatenate(targets), total, sum(map(len, sources)))


def pull_edges(reader: Reader, projection: Projection, nodes: Nodes) -> tuple[NDArray[np.uint32], list[Tally]]:
    """The kept relationships among these nodes, as pairs of positions.

    In a partial pull, the tally also counts those that lead to the rest of the projection.
    """
    filters, where = projection.filters, ALWAYS
    if filters.node_where or filters.rel_where:  # the tally must count only what lies within the projection
        where = (
            all_hold("b", filters.node_where)
            if _all_lead_to_a_label(reader, projection)
            else is_member("b", projection)
        )
    # Checking a label costs a third more, and pays only if it keeps many edges from travelling.
    elif projection.node_labels and reader.value("MATCH (n) RETURN count(n)") > 1.2 * len(nodes.ids):
        where = Predicate(f"b{any_of(projection.node_labels)}", {})
    pattern = f"(a){either_way(projection.relationship_types)}>(b)"
    arcs = pull_arcs(reader, np.array(nodes.ids, np.int64), pattern, where, all_hold("r", filters.rel_where))
    sources, targets = nodes.positions(arcs.sources), nodes.positions(arcs.targets)
    edges = np.column_stack([sources.astype(np.uint32), targets.astype(np.uint32)])[targets >= 0]
    return edges, filters.tally("rel_where", "relationship", arcs.kept, arcs.tested)


def _all_lead_to_a_label(reader: Reader, projection: Projection) -> bool:
    """Whether each relationship of its types ends at a node with one of its labels. The server keeps these counts."""

    def ending_at(labels: Sequence[str]) -> int:
        return reader.value(f"MATCH (){either_way(projection.relationship_types)}>({any_of(labels)}) RETURN count(r)")

    return any(ending_at([label]) == ending_at([]) for label in projection.node_labels)


def pull_neighbours(reader: Reader, projection: Projection, ids: Ids, where: Predicate) -> Arcs:
    """Each of these nodes beside each other such node `b` that it has a kept relationship with, once for each pair."""
    pattern, kept = f"(a){either_way(projection.relationship_types)}(b)", all_hold("r", projection.filters.rel_where)
    arcs = pull_arcs(reader, ids, pattern, where & Predicate("b <> a", {}), kept)
    order = np.lexsort((arcs.targets, arcs.sources))
    sources, targets = arcs.sources[order], arcs.targets[order]
    is_new = (np.diff(sources, prepend=-1) != 0) | (np.diff(targets, prepend=-1) != 0)
    return arcs._replace(sources=sources[is_new], targets=targets[is_new])
