"""The two-hop split: which vertices can be in a group whose first vertex is a given seed?

Let q be the size that is wanted. In such a group the seed has q - degree_gap neighbours, and each
other member shares q - edge_gap of them if it is adjacent to the seed, or else q - pair_gap. Where
the last number is positive, all members are within two hops. Where it is not, any later vertex
may be a member.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.search.engine.workspace import USED, Context
from kplex_graphdb.sparse.csr import Numbers, first_after, signed


class Scratch(NamedTuple):
    """Working arrays with a place for every vertex. `shared` and `place` are zero between uses."""

    role: NDArray[np.uint8]
    members: Vertices  # the subproblem: the seed, the other candidates, then any excluded vertices
    sets: NDArray[np.uint8]  # for each of `members`, bit i says whether it is in the branch's set i
    touched: Vertices
    shared: Numbers
    place: Numbers


def new_scratch(role: NDArray[np.uint8]) -> Scratch:
    n = len(role) + 1
    return Scratch(
        role=role,
        members=np.empty(n, np.uint32),
        sets=np.empty(n, np.uint8),
        touched=np.empty(n, np.uint32),
        shared=np.zeros(n, np.int32),
        place=np.zeros(n, np.int32),
    )


IN_S, IN_C, IN_X = 1, 2, 4
_HEURISTIC_VERTICES = 256  # a heuristic gets only the non-neighbours that share the most, to about this size


@inline
def is_banned(scratch: Scratch, context: Context, v: int) -> bool:
    return context.overlap == 0 and scratch.role[v] == USED


@inline
def _count_shared(graph: Csr, scratch: Scratch, floor: int, near: int) -> int:
    """Count for each vertex after `floor` its neighbours among the seed's; list those that have any."""
    touched = 0
    for u in span(scratch.members, 1, near):
        for w in span(graph.neighbours, first_after(graph, u, floor), graph.start[u + 1]):
            scratch.touched[np.uint64(touched)] = w
            touched += scratch.shared[w] == 0
            scratch.shared[w] += 1
    return touched


@inline
def _thin_neighbours(graph: Csr, scratch: Scratch, floor: int, near: int, shared: int, degree: int) -> int:
    """Drop the seed's neighbours that share too few of the others, until none does or too few are left."""
    before = near + 1
    while degree < near < before:
        before, near = near, 1
        for i in range(1, before):
            u = scratch.members[i]
            if scratch.shared[u] >= shared:
                scratch.members[near] = u
                near += 1
            elif near + before - i - 1 > degree:
                for w in span(graph.neighbours, first_after(graph, u, floor), graph.start[u + 1]):
                    scratch.shared[w] -= 1
    return near


@inline
def _add_non_neighbours(scratch: Scratch, context: Context, seed: int, size: int, touched: int, shared: int) -> int:
    """Append the later vertices that are not adjacent to the seed, and share enough with it."""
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
    later = span(graph.neighbours, first_after(graph, seed, seed), graph.start[seed + 1])
    for u in later:
        scratch.members[near] = u
        near += not is_banned(scratch, context, u)
    if near <= q - context.degree_gap:
        return 0
    touched = _count_shared(graph, scratch, seed, near)
    context.budget -= touched >> 3
    near = _thin_neighbours(graph, scratch, seed, near, q - context.edge_gap, q - context.degree_gap)
    size = 0
    if near > q - context.degree_gap:
        for u in later:
            scratch.place[u] = 1
        shared = max(q - context.pair_gap, 1) if context.effort else q - context.pair_gap
        while context.degree_gap > 1:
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
    """Start with the seed and the anchors in S. Returns the size, or zero if an anchor is not there."""
    anchors = 0
    for i in range(size):
        anchored = scratch.members[i] >= len(scratch.role) - context.anchors
        anchors += anchored
        scratch.sets[i] = IN_S if i == 0 or anchored else IN_C
    return size if anchors == context.anchors else 0
