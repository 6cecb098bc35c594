"""Breadth-first search on adjacency lists."""

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import Offsets, adjacent

SOURCES_AT_ONCE = 64  # `ball_sizes` uses one bit of a 64-bit word for each source


@inline
def spread(graph: Csr, queue: Vertices, size: int, seen: Int32Array, hops: int, floor: int) -> int:
    """Append to `queue[:size]` every vertex within `hops` hops of it, and return the new size.

    Only vertices numbered above `floor` and not marked in `seen` are visited. `seen` is restored before returning.
    """
    for v in span(queue, 0, size):
        seen[v] = 1
    done = 0
    while hops and done < size:
        frontier, done, hops = span(queue, done, size), size, hops - 1
        for v in frontier:
            for w in adjacent(graph, v):
                if not seen[w] and w > floor:
                    seen[w], queue[size] = 1, w
                    size += 1
    for v in span(queue, 0, size):
        seen[v] = 0
    return size


@kernel
def _ball(graph: Csr, queue: Vertices, size: int, seen: Int32Array, hops: int) -> int:
    return spread(graph, queue, size, seen, hops, -1)


def ball(graph: Csr, centres: Vertices, hops: int) -> Vertices:
    """The vertices within `hops` hops of any centre, including the centres."""
    queue = np.empty(graph.order, np.uint32)
    queue[: len(centres)] = centres
    return queue[: _ball(graph, queue, len(centres), np.zeros(graph.order, np.int32), hops)]


def ball_sizes(graph: Csr, sources: Offsets, hops: int, first: int = 0) -> Offsets:
    """For each of up to 64 sources, the number of vertices within `hops` hops, ignoring vertices below `first`.

    All sources are searched at once: each vertex has a word with one bit for each source that has reached it.
    """
    reached, before = np.zeros((2, graph.order), np.int64)
    reached[sources] = 1 << np.arange(len(sources))
    sizes = np.zeros(SOURCES_AT_ONCE, np.int64)
    _ball_sizes(graph, min(hops, graph.order), first, reached, before, sizes)
    return sizes[: len(sources)]


@kernel
def _ball_sizes(graph: Csr, hops: int, first: int, reached: Offsets, before: Offsets, sizes: Offsets) -> None:
    grew = True
    while hops and grew:
        reached, before, hops, grew = before, reached, hops - 1, False
        for v in range(first, len(reached)):
            bits = before[v]
            for w in adjacent(graph, v):
                bits |= before[w]
            reached[v], grew = bits, grew | (bits != before[v])
    for bits in reached:
        for source in range(SOURCES_AT_ONCE):
            sizes[source] += (bits >> source) & 1
