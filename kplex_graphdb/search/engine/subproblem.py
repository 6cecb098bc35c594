"""The two-hop split: which vertices can be in a group whose first vertex is a given seed?

Let q be the size that is wanted. In such a group the seed has q - degree_gap neighbours, and each
other member shares q - edge_gap of them if it is adjacent to the seed, or else q - pair_gap. Where
the last number is positive, all members are within two hops. Where it is not, any later vertex
may be a member.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.csr import Csr, Numbers, Vertices, first_after, signed
from kplex_graphdb.search.level import USED, Run
from kplex_graphdb.search.vector import span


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
_HEURISTIC_VERTICES = 256  # a heuristic gets only the strangers that share the most, to about this size


@inline
def is_banned(work: Scratch, run: Run, v: int) -> bool:
    return run.quota == 0 and work.role[v] == USED


@inline
def _count_shared(graph: Csr, work: Scratch, floor: int, near: int) -> int:
    """Count for each vertex after `floor` its neighbours among the seed's; list those that have any."""
    touched = 0
    for u in span(work.members, 1, near):
        for w in span(graph.neighbours, first_after(graph, u, floor), graph.start[u + 1]):
            work.touched[np.uint64(touched)] = w
            touched += work.shared[w] == 0
            work.shared[w] += 1
    return touched


@inline
def _thin_neighbours(graph: Csr, work: Scratch, floor: int, near: int, shared: int, degree: int) -> int:
    """Drop the seed's neighbours that share too few of the others, until none does or too few are left."""
    before = near + 1
    while degree < near < before:
        before, near = near, 1
        for i in range(1, before):
            u = work.members[i]
            if work.shared[u] >= shared:
                work.members[near] = u
                near += 1
            elif near + before - i - 1 > degree:
                for w in span(graph.neighbours, first_after(graph, u, floor), graph.start[u + 1]):
                    work.shared[w] -= 1
    return near


@inline
def _add_strangers(work: Scratch, run: Run, seed: int, size: int, touched: int, shared: int) -> int:
    """Append the later vertices that are not adjacent to the seed, and share enough with it."""
    for i in range(touched if shared > 0 else len(work.role) - seed - 1):
        w = signed(work.touched[i]) if shared > 0 else seed + 1 + i
        if work.shared[w] >= shared and w > seed and not work.place[w] and not is_banned(work, run, w):
            work.members[size] = w
            size += 1
    return size


def gather(graph: Csr, work: Scratch, run: Run, seed: int) -> int:
    """Put the seed's subproblem into `work`. Returns its size, or zero if it holds no wanted group."""
    q, near = run.best + 1, 1
    work.members[0] = seed
    later = span(graph.neighbours, first_after(graph, seed, seed), graph.start[seed + 1])
    for u in later:
        work.members[near] = u
        near += not is_banned(work, run, u)
    if near <= q - run.degree_gap:
        return 0
    touched = _count_shared(graph, work, seed, near)
    run.fuel -= touched >> 3
    near = _thin_neighbours(graph, work, seed, near, q - run.edge_gap, q - run.degree_gap)
    size = 0
    if near > q - run.degree_gap:
        for u in later:
            work.place[u] = 1
        shared = max(q - run.pair_gap, 1) if run.effort else q - run.pair_gap
        while run.degree_gap > 1:
            size = _add_strangers(work, run, seed, near, touched, shared)
            if not run.effort or size <= max(_HEURISTIC_VERTICES, 2 * near):
                break
            shared += 1 + (shared >> 3)
        size = max(size, near)
        for u in later:
            work.place[u] = 0
    for w in span(work.touched, 0, touched):
        work.shared[w] = 0
    return open_branch(work, run, size) if size >= q else 0


@inline
def open_branch(work: Scratch, run: Run, size: int) -> int:
    """Start with the seed and the anchors in S. Returns the size, or zero if an anchor is not there."""
    anchors = 0
    for i in range(size):
        anchored = work.members[i] >= len(work.role) - run.anchors
        anchors += anchored
        work.sets[i] = IN_S if i == 0 or anchored else IN_C
    return size if anchors == run.anchors else 0
