"""Dropping the vertices that no seed can have in a group of q.

A group's seed is its first vertex. It has q - degree_gap neighbours in the group, which all come after it, and each of
those is adjacent to q - edge_gap of the others. Every other member is adjacent to q - pair_gap of them.
In degeneracy order few neighbours come after a vertex, so this reads about a quarter of what a triangle count does.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import expanded, inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.data.models import Gaps
from kplex_graphdb.sparse.csr import Numbers, Offsets, after, later_degrees

_WORK_PER_CALL = 20_000_000
_MOST_WORK = 1  # in triangle counts
_MOST_KEPT = 0.5  # of the vertices after a seed. Beyond that there is little left to gain


class _Scan(NamedTuple):
    graph: Csr
    later_start: Offsets  # where each vertex's later neighbours begin
    near: Vertices  # the seed's later neighbours that may be in its group
    is_near: NDArray[np.uint8]
    shared: Numbers  # for a vertex, its neighbours among those; zero between uses
    touched: Vertices
    is_kept: NDArray[np.bool_]
    work: Offsets  # one number: the list entries that have been read


def mark_possible_members(graph: Csr, gaps: Gaps, q: int, is_kept: NDArray[np.bool_]) -> Iterator[int]:
    """Mark the vertices that may be in a group of q, which is above `gaps.edge`. Yields how many seeds are done.

    The vertices from the last such number on must be kept too: it gives up where a triangle count would cost less.
    """
    n, later = graph.order, later_degrees(graph)
    near, touched = np.empty(later.max(initial=0), np.uint32), np.empty(n + 1, np.uint32)
    marks, counts, work = np.zeros(n, np.uint8), np.zeros(n, np.int32), np.zeros(1, np.int64)
    scan = _Scan(graph, graph.start[1:] - later, near, marks, counts, touched, is_kept, work)
    done, affordable = 0, _MOST_WORK * (graph.degrees @ later.astype(np.float64))
    while done < n and work[0] <= affordable and np.count_nonzero(is_kept[done:]) <= _MOST_KEPT * (n - done):
        done = _scan_seeds(scan, gaps, q, done, int(work[0] + min(_WORK_PER_CALL, affordable / 64)))
        yield done


@expanded
def _later(scan: _Scan, v: int) -> Vertices:
    scan.work[0] += scan.graph.start[v + 1] - scan.later_start[v]
    return span(scan.graph.neighbours, scan.later_start[v], scan.graph.start[v + 1])


@inline
def _thin(scan: _Scan, size: int, degree: int, shared: int) -> int:
    """Drop each near vertex that is adjacent to too few of the others, unless fewer than `degree` would be left."""
    kept = 0
    for i in range(size):
        u, adjacent = scan.near[i], 0
        if kept + size - i >= degree:
            for w in _later(scan, u):
                adjacent += scan.is_near[w]
        scan.is_near[u] = kept + size - i >= degree and adjacent + scan.shared[u] >= shared
        scan.shared[u] = 0
        if scan.is_near[u]:
            scan.near[kept] = u
            kept += 1
            for w in _later(scan, u):
                scan.shared[w] += scan.is_near[w]
    return kept


@inline
def _keep_non_neighbours(scan: _Scan, seed: int, size: int, shared: int) -> None:
    graph, touched = scan.graph, 0
    for u in span(scan.near, 0, size):
        others = after(graph, u, seed)
        scan.work[0] += len(others)
        for w in others:
            scan.touched[np.uint64(touched)] = w
            touched += scan.shared[w] == 0
            scan.shared[w] += 1
    for w in span(scan.touched, 0, touched):
        scan.is_kept[w] |= scan.shared[w] >= shared
        scan.shared[w] = 0


@kernel
def _scan_seeds(scan: _Scan, gaps: Gaps, q: int, first: int, most_work: int) -> int:
    """Returns the first seed that is not done."""
    degree = q - gaps.degree
    for seed in range(first, len(scan.is_kept)):
        size, before = 0, -1
        for u in _later(scan, seed):
            scan.near[size], scan.is_near[u] = u, 1
            size += 1
        while size != before:
            before, size = size, _thin(scan, size, degree, q - gaps.edge)
        for u in span(scan.near, 0, size):
            scan.is_near[u], scan.is_kept[u], scan.is_kept[seed] = 0, True, True
        if gaps.degree > 1:
            _keep_non_neighbours(scan, seed, size, q - gaps.pair)
        if scan.work[0] > most_work:
            return seed + 1
    return len(scan.is_kept)
