"""Counts the triangles on every edge, in place beside the adjacency lists.

The masked product of `sparse/triangles.py` gives the same counts, but as a matrix, and takes several times as long.
"""

import itertools
from collections.abc import Callable

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import prefetch
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.search.communities.weighted_graph import Weights
from kplex_graphdb.sparse.csr import adjacent, first_after, later_degrees
from kplex_graphdb.support.threads import map_on_threads

_STEPS_PER_EDGE = 500  # from this average work for an edge, the counts are estimated
_STEPS_AT_ONCE = 1 << 25


def triangle_counts(graph: Csr, threads: int, stop: Callable[[], bool]) -> Weights | None:
    """For each entry of `graph.neighbours`, the number of triangles on that edge. Returns None if `stop()` is true.

    It is fast if each connected part ascends by degree. In a dense graph, only every few neighbours are looked at.
    """
    degrees, later = graph.degrees.astype(np.float64), later_degrees(graph)
    stride = 1 + int(degrees @ later) // (_STEPS_PER_EDGE * max(graph.edges, 1))
    work = np.cumsum((degrees - later) * np.minimum(degrees, _STEPS_PER_EDGE))
    borders = [0, *(1 + np.flatnonzero(np.diff(work // _STEPS_AT_ONCE))).tolist(), graph.order]
    counts = np.empty(len(graph.neighbours), np.float32)

    def count(rows: tuple[int, int]) -> bool:
        if stop():
            return False
        _count(graph, *rows, stride, np.zeros(graph.order // 32 + 1, np.uint32), counts)
        return True

    return counts if all(map_on_threads(count, list(itertools.pairwise(borders)), threads)) else None


@kernel
def _count(graph: Csr, first: int, last: int, stride: int, is_beside: Vertices, counts: Weights) -> None:
    """Each edge is counted from its later end v, by reading the list of the earlier end u, which is the shorter.

    `is_beside` has a bit for each vertex, which is set while it is a neighbour of v.
    """
    for v in range(first, last):
        _look_ahead(graph, v, counts)
        for w in adjacent(graph, v):
            is_beside[w >> 5] |= 1 << (w & 31)
        for arc in range(graph.start[v], first_after(graph, v, v)):
            u, shared = graph.neighbours[arc], 0
            for at in range(graph.start[u], graph.start[u + 1], stride):
                w = graph.neighbours[np.uint64(at)]
                shared += is_beside[np.uint32(w >> 5)] >> (w & 31) & 1
            counts[arc] = counts[first_after(graph, u, v) - 1] = stride * shared
        for w in adjacent(graph, v):
            is_beside[w >> 5] = 0


@inline
def _look_ahead(graph: Csr, v: int, counts: Weights) -> None:
    """Prefetch the lists of the earlier neighbours of the next vertex, and where those of the one after it start."""
    if v + 3 < len(graph.start):
        for u in adjacent(graph, v + 2):
            prefetch(graph.start, min(u, v))
        for u in adjacent(graph, v + 1):
            start, end = graph.start[min(u, v)], graph.start[min(u, v) + 1]
            prefetch(graph.neighbours, start)
            prefetch(graph.neighbours, end - 1)
            prefetch(counts, end - 1)
