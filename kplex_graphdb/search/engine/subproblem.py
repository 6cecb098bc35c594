"""Builds a seed's subproblem: the vertices that can be in a group whose first vertex is that seed.

Let q be the wanted size. In such a group the seed has at least q - degree_gap neighbours. Each other member is
adjacent to at least q - edge_gap of them if it is adjacent to the seed, and to at least q - pair_gap if it is not.
So if q - pair_gap is positive, all members are within two hops of the seed. Otherwise any later vertex may be a member.

While a subproblem is built, `scratch.members[:near]` holds the seed and its later neighbours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.data.models import NO_GAPS, Gaps
from kplex_graphdb.search.engine.workspace import USED, Context
from kplex_graphdb.sparse.csr import after, first_after, is_adjacent, signed


class Scratch(NamedTuple):
    """The builder's settings, and arrays with a place for every vertex. `shared` and `place` are zero between uses."""

    role: NDArray[np.uint8]
    members: Vertices  # the subproblem: the seed, the other candidates, then any excluded vertices
    sets: NDArray[np.uint8]  # for each of `members`, bit i says whether it is in the branch's set i
    touched: Vertices
    shared: Int32Array
    place: Int32Array
    degree_gap: int  # the model's `Gaps`
    edge_gap: int
    pair_gap: int
    hub_degree: int  # a longer adjacency list is binary-searched instead of scanned, where that loses no group
    scan_limit: int  # how many entries of each adjacency list a quick, inexact search reads; zero in an exact search


def new_scratch(role: NDArray[np.uint8], gaps: Gaps = NO_GAPS, hub_degree: int = 0, scan_limit: int = 0) -> Scratch:
    n = len(role) + 1
    return Scratch(
        role=role,
        members=np.empty(n, np.uint32),
        sets=np.empty(n, np.uint8),
        touched=np.empty(n, np.uint32),
        shared=np.zeros(n, np.int32),
        place=np.zeros(n, np.int32),
        degree_gap=gaps.degree,
        edge_gap=gaps.edge,
        pair_gap=gaps.pair,
        hub_degree=hub_degree,
        scan_limit=scan_limit,
    )


IN_S, IN_C, IN_X = 1, 2, 4
_HEURISTIC_VERTICES = 256  # a heuristic's subproblem is cut to about this size, by requiring more shared neighbours


@inline
def is_banned(scratch: Scratch, context: Context, v: int) -> bool:
    return context.overlap == 0 and scratch.role[v] == USED


@inline
def _after(graph: Csr, scratch: Scratch, u: int, floor: int) -> tuple[int, int]:
    """The index range of u's neighbours after `floor`, cut to `scratch.scan_limit` entries if that is set."""
    start, end = first_after(graph, u, floor), graph.start[u + 1]
    return start, min(end, start + scratch.scan_limit) if scratch.scan_limit else end


@inline
def _hubs_last(graph: Csr, scratch: Scratch, near: int, most: int) -> int:
    """Move up to `most` hubs to the end of the seed's neighbours, the highest degree last.

    Returns the index of the first hub. The lists of these hubs need not be scanned: see `_count_shared`.
    """
    total, start = 0, near
    for u in span(scratch.members, 1, near):
        total += graph.start[u + 1] - graph.start[u]
    while near - start < most and start > 1 and total > scratch.hub_degree:
        longest, degree = 1, 0
        for i in range(1, start):
            own = graph.start[scratch.members[i] + 1] - graph.start[scratch.members[i]]
            if own > degree:
                longest, degree = i, own
        if degree <= scratch.hub_degree:
            break
        start, total = start - 1, total - degree
        scratch.members[longest], scratch.members[start] = scratch.members[start], scratch.members[longest]
    return start


@inline
def _count_shared(graph: Csr, scratch: Scratch, context: Context, floor: int, near: int) -> int:
    """Count in `scratch.shared` how many neighbours each vertex after `floor` shares with the seed.

    Lists the counted vertices in `scratch.touched`, and returns how many there are.

    If a member that is not adjacent to the seed must share s neighbours with it, the lists of up to s - 1 hubs are not
    scanned. (A clique has no such member, so all hubs are skipped.) Every possible member is then still on a scanned
    list, or is a neighbour of the seed. Only these are tested for adjacency to the hubs; other counts stay zero.
    """
    most = near if scratch.degree_gap == 1 else context.best - scratch.pair_gap
    hubs, touched = _hubs_last(graph, scratch, near, 0 if scratch.scan_limit else most), 0
    for u in span(scratch.members, 1, hubs):
        start, end = _after(graph, scratch, u, floor)
        for w in span(graph.neighbours, start, end):
            scratch.touched[np.uint64(touched)] = w
            touched += scratch.shared[w] == 0
            scratch.shared[w] += 1
    for u in span(scratch.members, 1, near if hubs < near else 1):
        scratch.touched[np.uint64(touched)] = u
        touched += scratch.shared[u] == 0
    for hub in span(scratch.members, hubs, near):
        for w in span(scratch.touched, 0, touched):
            scratch.shared[w] += is_adjacent(graph, w, hub)
    return touched


@inline
def _thin_neighbours(graph: Csr, scratch: Scratch, context: Context, floor: int, near: int) -> int:
    """Repeatedly drop the seed's neighbours that share too few neighbours with it. Returns the new `near`.

    Stops early if too few are left for a wanted group. A hub is never dropped: its list may not have been counted,
    so it cannot be subtracted from the counts.
    """
    shared, degree, before = context.best + 1 - scratch.edge_gap, context.best + 1 - scratch.degree_gap, near + 1
    while degree < near < before:
        before, near = near, 1
        for i in range(1, before):
            u = scratch.members[i]
            if scratch.shared[u] >= shared or graph.start[u + 1] - graph.start[u] > scratch.hub_degree:
                scratch.members[near] = u
                near += 1
            elif near + before - i - 1 > degree:
                start, end = _after(graph, scratch, u, floor)
                for w in span(graph.neighbours, start, end):
                    scratch.shared[w] -= 1
    return near


@inline
def _add_non_neighbours(scratch: Scratch, context: Context, seed: int, size: int, touched: int, shared: int) -> int:
    """Append the seed's later non-neighbours that share at least `shared` neighbours with it. Returns the new size."""
    for i in range(touched if shared > 0 else len(scratch.role) - seed - 1):
        w = signed(scratch.touched[i]) if shared > 0 else seed + 1 + i
        if scratch.shared[w] >= shared and w > seed and not scratch.place[w] and not is_banned(scratch, context, w):
            scratch.members[size] = w
            size += 1
    return size


def build_subproblem(graph: Csr, scratch: Scratch, context: Context, seed: int) -> int:
    """Put the seed's subproblem into `scratch`. Returns its size, or zero if it holds no wanted group."""
    q, near = context.best + 1, 1
    scratch.members[0] = seed
    later = after(graph, seed, seed)
    for u in later:
        scratch.members[near] = u
        near += not is_banned(scratch, context, u)
    if near <= q - scratch.degree_gap:
        return 0
    touched = _count_shared(graph, scratch, context, seed, near)
    context.budget -= touched >> 3
    near = _thin_neighbours(graph, scratch, context, seed, near)
    size = 0
    if near > q - scratch.degree_gap:
        for u in later:
            scratch.place[u] = 1
        shared = max(q - scratch.pair_gap, 1) if context.effort or scratch.scan_limit else q - scratch.pair_gap
        while scratch.degree_gap > 1:
            size = _add_non_neighbours(scratch, context, seed, near, touched, shared)
            if not context.effort or size <= max(_HEURISTIC_VERTICES, 2 * near):
                break
            shared += 1 + (shared >> 3)
        size = max(size, near)
        for u in later:
            scratch.place[u] = 0
    for w in span(scratch.touched, 0, touched):
        scratch.shared[w] = 0
    return open_branch(scratch, context, size) if size >= q else 0


@inline
def open_branch(scratch: Scratch, context: Context, size: int) -> int:
    """Put the seed and the anchors in S, and the other vertices in C. Returns `size`, or 0 if an anchor is absent."""
    anchors = 0
    for i in range(size):
        anchored = scratch.members[i] >= len(scratch.role) - context.anchors
        anchors += anchored
        scratch.sets[i] = IN_S if i == 0 or anchored else IN_C
    return size if anchors == context.anchors else 0
