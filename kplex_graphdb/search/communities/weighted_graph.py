"""The weighted graph that communities are found in, and its contraction.

Every weight is a whole number. So sums are exact, and do not depend on the order in which they are added up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import prefetch
from kplex_graphdb.data.csr import Csr, Int32Array, Int64Array, Vertices
from kplex_graphdb.sparse.csr import adjacent

Weights = NDArray[np.float32]
Sums = NDArray[np.float64]

_UNIT = 1 << 16  # the weight of an ordinary link, before triangles and degrees are counted in
_AHEAD = 2  # vertices between a prefetch and its use
_IN_CACHE = 1 << 16  # the labels of this many vertices need no prefetch


class WeightedGraph(NamedTuple):
    """A weighted graph in which a contracted vertex stands for many nodes. Its adjacency lists need not be sorted."""

    edges: Csr
    weights: Weights  # one for each entry of `edges.neighbours`
    volume: Sums  # the weighted degrees of a vertex's nodes, added up
    inner: Sums  # the part of the volume that comes from edges between the vertex's own nodes


class CommunityWeights(NamedTuple):
    """A buffer for the edge weight from one vertex to each community. `weight` is all zero between uses."""

    weight: Int64Array
    touched: Vertices

    @classmethod
    def among(cls, communities: int) -> "CommunityWeights":
        return cls(np.zeros(communities, np.int64), np.empty(communities + 1, np.uint32))


def weighted(graph: Csr, given: Weights | None, triangles: Weights | None = None) -> WeightedGraph:
    """Weigh an edge by `given`, relative to its mean, and by the fourth root of (2 + t) / ((a + 1)(b + 1)).

    The edge is in t triangles, and its ends have the degrees a and b. Without `triangles`, that factor is left out.
    """
    weights = np.ones(len(graph.neighbours), np.float32)
    if given is not None and given.any():
        np.divide(given, np.float32(given.mean(dtype=np.float64)), out=weights)
    result = WeightedGraph(graph, weights, np.zeros(graph.order), np.zeros(graph.order))
    degrees = np.zeros(graph.order) if triangles is None else graph.degrees
    triangles = np.zeros(len(weights), np.float32) if triangles is None else triangles
    _weigh(result, triangles, (1 / np.sqrt(np.sqrt(degrees + 1))).astype(np.float32))
    return result


@kernel
def _weigh(graph: WeightedGraph, triangles: Weights, of_degree: Weights) -> None:
    for v in range(len(of_degree)):
        volume = 0.0
        for arc in range(graph.edges.start[v], graph.edges.start[v + 1]):
            factor = np.sqrt(np.sqrt(np.float32(2) + triangles[arc]))
            factor *= of_degree[v] * of_degree[graph.edges.neighbours[arc]]
            graph.weights[arc] = np.floor(np.float32(_UNIT) * factor * graph.weights[arc] + np.float32(1))
            volume += graph.weights[arc]
        graph.volume[v] = volume


@inline
def add_weight(totals: CommunityWeights, count: int, community: int, weight: float) -> int:
    """Add `weight` to a community's total. `count` is the number of communities in `touched`; returns the new count."""
    at = np.uint32(community)
    totals.touched[np.uint64(count)] = at
    count += totals.weight[at] == 0
    totals.weight[at] += np.int64(weight)
    return count


@inline
def gather(graph: WeightedGraph, v: int, label: Int32Array, totals: CommunityWeights, count: int) -> int:
    for arc in range(np.uint64(graph.edges.start[v]), np.uint64(graph.edges.start[v + 1])):
        count = add_weight(totals, count, label[graph.edges.neighbours[arc]], graph.weights[arc])
    return count


@inline
def look_ahead(
    graph: WeightedGraph, order: Vertices, at: int, label: Int32Array, totals: CommunityWeights, volume: Sums
) -> None:
    """Prefetch what will be read for the vertices after `order[at]`. Each address comes from the step before it."""
    if at + 4 * _AHEAD >= len(order):
        return
    start, neighbours = graph.edges
    prefetch(start, order[at + 4 * _AHEAD])
    first = start[order[at + 3 * _AHEAD]]
    for offset in (0, 16, 32):
        prefetch(neighbours, first + offset)
        prefetch(graph.weights, first + offset)
    if len(label) > _IN_CACHE:
        for w in adjacent(graph.edges, order[at + 2 * _AHEAD]):
            prefetch(label, w)
    if len(volume) > _IN_CACHE // 2:
        for w in adjacent(graph.edges, order[at + _AHEAD]):
            prefetch(totals.weight, label[w])
            prefetch(volume, label[w])


def singletons(n: int) -> Int32Array:
    return np.arange(n, dtype=np.int32)


def sums(label: Int32Array, values: Sums) -> Sums:
    return np.bincount(label, values).astype(np.float64, copy=False)


def renumbered(label: Int32Array) -> Int32Array:
    """The same labels, counted from 0 without gaps."""
    is_used = np.zeros(label.max() + 1, np.int32)
    is_used[label] = 1
    return (np.cumsum(is_used, dtype=np.int32) - 1)[label]


def by_label(label: Int32Array) -> tuple[Vertices, Int64Array]:
    """The vertices in the order of their labels, and where each label ends in that order. A stable counting sort."""
    sizes = np.bincount(label)
    members, ends = np.empty(len(label), np.uint32), np.cumsum(sizes) - sizes
    _place(label, ends, members)
    return members, ends


@kernel
def _place(label: Int32Array, ends: Int64Array, members: Vertices) -> None:
    for v in range(len(label)):
        members[ends[label[v]]] = v
        ends[label[v]] += 1


def contracted(graph: WeightedGraph, label: Int32Array) -> WeightedGraph:
    """The graph with one vertex for each label. The labels must be numbered from 0 without gaps."""
    volume, room = sums(label, graph.volume), len(graph.weights)
    edges = Csr(np.zeros(len(volume) + 1, np.int64), np.empty(room, np.uint32))
    coarse = WeightedGraph(edges, np.empty(room, np.float32), volume, sums(label, graph.inner))
    _contract(graph, label, *by_label(label), coarse, CommunityWeights.among(len(volume)))
    used = edges.start[-1]
    return coarse._replace(edges=Csr(edges.start, edges.neighbours[:used]), weights=coarse.weights[:used])


@kernel
def _contract(
    graph: WeightedGraph,
    label: Int32Array,
    members: Vertices,
    ends: Int64Array,
    coarse: WeightedGraph,
    totals: CommunityWeights,
) -> None:
    arc = 0
    for community in range(len(ends)):
        count = 0
        for at in range(ends[community - 1] if community else 0, ends[community]):
            look_ahead(graph, members, at, label, totals, coarse.volume)
            count = gather(graph, members[at], label, totals, count)
        for at in range(count):
            other = totals.touched[at]
            if other == community:
                coarse.inner[community] += totals.weight[other]
            else:
                coarse.edges.neighbours[arc], coarse.weights[arc] = other, totals.weight[other]
                arc += 1
            totals.weight[other] = 0
        coarse.edges.start[community + 1] = arc


def modularity(graph: WeightedGraph, label: Int32Array) -> float:
    total = graph.volume.sum()
    inner = graph.inner.sum() + _weight_within(graph, label)
    return float(inner / total - np.square(sums(label, graph.volume) / total).sum())


@kernel
def _weight_within(graph: WeightedGraph, label: Int32Array) -> int:
    weight = 0
    for v in range(len(label)):
        for arc in range(np.uint64(graph.edges.start[v]), np.uint64(graph.edges.start[v + 1])):
            weight += np.int64(graph.weights[arc]) * (label[graph.edges.neighbours[arc]] == label[v])
    return weight


def from_vertex(graph: WeightedGraph, first: int) -> WeightedGraph:
    """The graph of the vertices from `first` on, which must have no edge to an earlier one."""
    arc = graph.edges.start[first]
    edges = (
        Csr(graph.edges.start[first:] - arc, graph.edges.neighbours[arc:] - np.uint32(first)) if first else graph.edges
    )
    return WeightedGraph(edges, graph.weights[arc:], graph.volume[first:], graph.inner[first:])


def within(graph: WeightedGraph, label: Int32Array) -> WeightedGraph:
    """The graph without the edges between different labels. Its vertices keep their volumes."""
    return WeightedGraph(*inner_edges(graph.edges, graph.weights, label), graph.volume, graph.inner)


def inner_edges(edges: Csr, values: Weights, label: Int32Array) -> tuple[Csr, Weights]:
    """The edges whose ends have the same label, and their values. The label -1 keeps none."""
    kept = Csr(np.zeros_like(edges.start), np.empty(len(values) + 1, np.uint32))
    _keep_inner(edges, values, label, kept, kept_values := np.empty(len(values) + 1, np.float32))
    return Csr(kept.start, kept.neighbours[: kept.start[-1]]), kept_values[: kept.start[-1]]


@kernel
def _keep_inner(edges: Csr, values: Weights, label: Int32Array, kept: Csr, kept_values: Weights) -> None:
    end = np.uint64(0)
    for v in range(len(label)):
        for arc in range(np.uint64(edges.start[v]), np.uint64(edges.start[v + (label[v] >= 0)])):
            kept.neighbours[end], kept_values[end] = edges.neighbours[arc], values[arc]
            end += np.uint64(label[edges.neighbours[arc]] == label[v])
        kept.start[v + 1] = end
