"""The weighted graph that communities are found in, and its contraction."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import Offsets

Weights = NDArray[np.float32]
Sums = NDArray[np.float64]


class WeightedGraph(NamedTuple):
    """A weighted graph in which a contracted vertex stands for many nodes. Its adjacency lists need not be sorted."""

    edges: Csr
    weights: Weights  # one for each entry of `edges.neighbours`
    volume: Sums  # the weighted degrees of a vertex's nodes, added up
    inner: Sums  # the part of the volume that comes from edges between the vertex's own nodes

    def shares(self) -> tuple[float, float]:
        """The share of the weight that lies within vertices, and the share expected there in a random graph."""
        total = self.volume.sum()
        return float(self.inner.sum() / total), float(np.square(self.volume / total).sum())


class CommunityWeights(NamedTuple):
    """A buffer for the edge weight from one vertex to each community. `weight` is all zero between uses."""

    weight: Sums
    touched: Int32Array

    @classmethod
    def among(cls, communities: int) -> "CommunityWeights":
        return cls(np.zeros(communities), np.empty(communities, np.int32))


def weighted_by_triangles(graph: Csr, triangles: Int32Array) -> WeightedGraph:
    """Weight an edge in t triangles, with ends of degree a and b, by the fourth root of (2 + t) / ((a + 1)(b + 1))."""
    weighted = WeightedGraph(graph, np.empty(len(triangles), np.float32), np.zeros(graph.order), np.zeros(graph.order))
    _weigh(weighted, triangles, 1 / np.sqrt(np.sqrt(graph.degrees + 1.0)))
    return weighted


@kernel
def _weigh(graph: WeightedGraph, triangles: Int32Array, factor: Sums) -> None:
    for v in range(len(factor)):
        for arc in range(graph.edges.start[v], graph.edges.start[v + 1]):
            of_degrees = factor[v] * factor[graph.edges.neighbours[arc]]
            graph.weights[arc] = np.sqrt(np.sqrt(2.0 + triangles[arc])) * of_degrees
            graph.volume[v] += graph.weights[arc]


@inline
def add_weight(totals: CommunityWeights, count: int, community: int, weight: float) -> int:
    """Add `weight` to a community's total. `count` is the number of communities in `touched`; returns the new count."""
    totals.touched[count] = community
    count += totals.weight[community] == 0
    totals.weight[community] += weight
    return count


@inline
def gather(graph: WeightedGraph, v: int, label: Int32Array, totals: CommunityWeights, count: int) -> int:
    for arc in range(graph.edges.start[v], graph.edges.start[v + 1]):
        count = add_weight(totals, count, label[graph.edges.neighbours[arc]], graph.weights[arc])
    return count


def sums(label: Int32Array, values: Sums, labels: int = 0) -> Sums:
    return np.bincount(label, values, labels).astype(np.float64, copy=False)


def renumbered(label: Int32Array) -> Int32Array:
    """The same labels, counted from 0 without gaps."""
    return (np.cumsum(np.bincount(label) > 0, dtype=np.int32) - 1)[label]


def contracted(graph: WeightedGraph, label: Int32Array) -> WeightedGraph:
    """The graph with one vertex for each label. The labels must be numbered from 0 without gaps."""
    volume, room = sums(label, graph.volume), len(graph.weights)
    edges = Csr(np.zeros(len(volume) + 1, np.int64), np.empty(room, np.uint32))
    coarse = WeightedGraph(edges, np.empty(room, np.float32), volume, sums(label, graph.inner))
    members = np.argsort(label, kind="stable").astype(np.uint32)
    _contract(graph, label, members, np.cumsum(np.bincount(label)), coarse, CommunityWeights.among(len(volume) + 1))
    used = edges.start[-1]
    return coarse._replace(edges=Csr(edges.start, edges.neighbours[:used]), weights=coarse.weights[:used])


@kernel
def _contract(
    graph: WeightedGraph,
    label: Int32Array,
    members: Vertices,
    ends: Offsets,
    coarse: WeightedGraph,
    totals: CommunityWeights,
) -> None:
    arc = 0
    for community in range(len(ends)):
        count = 0
        for at in range(ends[community - 1] if community else 0, ends[community]):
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
