"""Access to a graph's adjacency lists from compiled code, and extraction of induced subgraphs."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import expanded, inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices

Offsets = NDArray[np.int64]

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]  # casts a vertex to int64 for arithmetic


@expanded
def adjacent(graph: Csr, v: int) -> Vertices:
    return span(graph.neighbours, graph.start[v], graph.start[v + 1])


@inline
def first_after(graph: Csr, v: int, floor: int) -> int:
    """The index in `graph.neighbours` at which v's neighbours numbered above `floor` begin, by binary search."""
    low, left = graph.start[v], graph.start[v + 1] - graph.start[v]
    while left > 0:
        half = left >> 1
        early = graph.neighbours[np.uint64(low + half)] <= floor
        low += (left - half) * early
        left = half
    return low


@expanded
def after(graph: Csr, v: int, floor: int) -> Vertices:
    """The neighbours of v that are numbered above `floor`."""
    return span(graph.neighbours, first_after(graph, v, floor), graph.start[v + 1])


@inline
def is_adjacent(graph: Csr, v: int, w: int) -> bool:
    end = first_after(graph, v, w)
    return end > graph.start[v] and graph.neighbours[end - 1] == w


def induced(graph: Csr, vertices: Vertices) -> Csr:
    """The subgraph on these vertices, numbered in the order given.

    A neighbour numbered `graph.order` marks a deleted arc, and is left out.
    """
    place = np.full(graph.order + 1, -1, np.int32)
    place[vertices] = np.arange(len(vertices), dtype=np.int32)
    start = np.zeros(len(vertices) + 1, np.int64)
    _count_arcs(graph, vertices, place, start)
    subgraph = Csr(start, np.empty(start[-1], np.uint32))
    _copy_arcs(graph, vertices, place, start.copy(), subgraph.neighbours)
    return subgraph


@kernel
def _count_arcs(graph: Csr, vertices: Vertices, place: Int32Array, start: Offsets) -> None:
    arcs = 0
    for i in range(len(vertices)):
        for w in adjacent(graph, vertices[i]):
            arcs += place[w] >= 0
        start[i + 1] = arcs


@kernel
def _copy_arcs(graph: Csr, vertices: Vertices, place: Int32Array, end: Offsets, out: Vertices) -> None:
    """Append each vertex to its neighbours' lists. Vertices are taken in ascending order, so the lists are sorted."""
    for i in range(len(vertices)):
        for w in adjacent(graph, vertices[i]):
            j = place[w]
            if j >= 0:
                out[end[np.uint32(j)]] = i
                end[np.uint32(j)] += 1


def renumbered_values(graph: Csr, vertices: Vertices, values: NDArray[np.float32]) -> NDArray[np.float32]:
    """Given a value for each arc, the same at both ends of an edge, those for `induced(graph, vertices)`.

    `vertices` must hold every vertex that has an edge.
    """
    end, out = np.empty(graph.order, np.int64), np.empty_like(values)
    end[vertices] = np.cumsum(degrees := graph.degrees[vertices]) - degrees
    _copy_values(graph, vertices, values, end, out)
    return out


@kernel
def _copy_values(
    graph: Csr, vertices: Vertices, values: NDArray[np.float32], end: Offsets, out: NDArray[np.float32]
) -> None:
    for v in vertices:
        for arc in range(graph.start[v], graph.start[v + 1]):
            out[end[graph.neighbours[arc]]] = values[arc]
            end[graph.neighbours[arc]] += 1


def later_degrees(graph: Csr) -> Int32Array:
    """For each vertex, how many of its neighbours have a higher number."""
    counts = np.empty(graph.order, np.int32)
    _count_later(graph, counts)
    return counts


@kernel
def _count_later(graph: Csr, counts: Int32Array) -> None:
    for v in range(len(counts)):
        counts[v] = graph.start[v + 1] - first_after(graph, v, v)
