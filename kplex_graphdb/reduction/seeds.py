"""Finds the vertices that can be in a group of q members, by testing each vertex as the group's seed.

A group's seed is its first vertex in the order. Call the seed's neighbours in the group its near members. They all come
after the seed, and the model's gaps give three conditions:

- There are at least q - degree_gap near members.
- Each near member is adjacent to at least q - edge_gap other near members (its common neighbours with the seed).
- Each member that is not adjacent to the seed is adjacent to at least q - pair_gap near members.

A vertex that meets these conditions for no seed can be dropped. In degeneracy order a vertex has few later neighbours,
so this scan reads about a quarter as many list entries as a triangle count.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import expanded, inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.data.models import Gaps
from kplex_graphdb.sparse.csr import Offsets, after, later_degrees

_WORK_PER_CALL = 20_000_000
_MAX_WORK = 1  # the scan stops once it has cost this many triangle counts
_MAX_KEPT = 0.5  # or once more than this fraction of the remaining vertices is kept, as little is left to gain


class _Scan(NamedTuple):
    graph: Csr
    later_start: Offsets  # where each vertex's later neighbours begin
    near: Vertices  # the seed's later neighbours that may be in its group
    is_near: NDArray[np.uint8]
    shared: Int32Array  # for each vertex, a count of its neighbours in `near`; zero between uses
    touched: Vertices
    is_kept: NDArray[np.bool_]
    work: Offsets  # one number: the list entries that have been read


def mark_possible_members(graph: Csr, gaps: Gaps, q: int, is_kept: NDArray[np.bool_]) -> Iterator[int]:
    """Set `is_kept` for the vertices that may be in a group of q > `gaps.edge`. Yields the number of seeds done so far.

    The scan stops early if a triangle count would cost less, or if little is left to gain. So the caller must also keep
    every vertex from the last yielded number on: the groups of the unscanned seeds lie among those vertices.
    """
    n, later = graph.order, later_degrees(graph)
    near, touched = np.empty(later.max(initial=0), np.uint32), np.empty(n + 1, np.uint32)
    marks, counts, work = np.zeros(n, np.uint8), np.zeros(n, np.int32), np.zeros(1, np.int64)
    scan = _Scan(graph, graph.start[1:] - later, near, marks, counts, touched, is_kept, work)
    done, affordable = 0, _MAX_WORK * (graph.degrees @ later.astype(np.float64))
    while done < n and work[0] <= affordable and np.count_nonzero(is_kept[done:]) <= _MAX_KEPT * (n - done):
        done = _scan_seeds(scan, gaps, q, done, int(work[0] + min(_WORK_PER_CALL, affordable / 64)))
        yield done


@expanded
def _later(scan: _Scan, v: int) -> Vertices:
    scan.work[0] += scan.graph.start[v + 1] - scan.later_start[v]
    return span(scan.graph.neighbours, scan.later_start[v], scan.graph.start[v + 1])


@inline
def _thin(scan: _Scan, size: int, degree: int, shared: int) -> int:
    """Drop each vertex of `near[:size]` that is adjacent to fewer than `shared` of the others. Returns the new size.

    Once fewer than `degree` can remain, the seed has no group, and the rest are dropped without reading their lists.
    """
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
    """Keep each vertex after the seed that is adjacent to at least `shared` vertices of `near[:size]`."""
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
    """Scan the seeds from `first` on, until the total work exceeds `most_work`. Returns the next seed to scan."""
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
