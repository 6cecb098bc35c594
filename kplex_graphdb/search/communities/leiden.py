"""A deterministic version of the Leiden method (Traag, Waltman and van Eck, 2019), which raises modularity.

At resolution r, a vertex gains by joining a community if its edges to it weigh more than r times what chance predicts.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.data.arrays import ascending
from kplex_graphdb.data.csr import Int32Array, Vertices
from kplex_graphdb.search.communities.weighted_graph import (
    CommunityWeights,
    Sums,
    WeightedGraph,
    add_weight,
    contracted,
    gather,
    look_ahead,
    renumbered,
    singletons,
    sums,
)
from kplex_graphdb.sparse.csr import adjacent

_MAX_ROUNDS = 10
_MIN_GAIN = 1e-3  # far below the least weight, and above rounding errors

Hurry = Callable[[], bool]


class _Communities(NamedTuple):
    label: Int32Array  # for each vertex, its community
    volume: Sums
    chance: float  # the resolution over the graph's volume. Times two volumes, it gives the weight to beat
    max_volume: float  # no vertex joins a community that would then be larger
    totals: CommunityWeights

    @classmethod
    def of(cls, graph: WeightedGraph, label: Int32Array, resolution: float, cap: float = np.inf) -> "_Communities":
        volume = sums(label, graph.volume)
        return cls(label.copy(), volume, resolution / volume.sum(), cap, CommunityWeights.among(len(volume)))


def leiden_pass(graph: WeightedGraph, label: Int32Array, resolution: float, hurry: Hurry) -> Int32Array:
    """Run one Leiden pass from the communities in `label`, and return the new labels.

    Move vertices between communities, contract each well-connected part of a community to one vertex, and repeat until
    nothing contracts. Stopping half way would leave fragments of a few vertices. So once `hurry()` is true, the pass
    ends as a quick Louvain pass: one round of moves, and then whole communities are contracted.
    """
    steps: list[Int32Array] = []
    while True:
        order = lightest_first(graph)
        label = part = moved(graph, label, resolution, order, _MAX_ROUNDS, hurry)
        if not hurry():
            parts = _Communities.of(graph, singletons(len(label)), resolution)
            _refine(graph, label, parts, order, np.ones(len(label), np.bool_), 0.0)
            part = parts.label
        if (part := renumbered(part)).max() == len(label) - 1:
            return _expanded(renumbered(label), steps)
        coarse_label = np.empty(part.max() + 1, np.int32)
        coarse_label[part] = label
        graph, label = contracted(graph, part), renumbered(coarse_label)
        steps.append(part)


def merged(graph: WeightedGraph, resolution: float, hurry: Hurry, max_volume: float = np.inf) -> Int32Array:
    """Merge vertices by the Louvain method, which does not refine, and return their labels."""
    steps: list[Int32Array] = []
    while True:
        n, order = graph.edges.order, lightest_first(graph)
        label = renumbered(moved(graph, singletons(n), resolution, order, _MAX_ROUNDS, hurry, max_volume))
        if label.max() == n - 1:
            return _expanded(label, steps)
        graph = contracted(graph, label)
        steps.append(label)


def moved(
    graph: WeightedGraph,
    label: Int32Array,
    resolution: float,
    order: Vertices,
    rounds: int,
    hurry: Hurry,
    max_volume: float = np.inf,
) -> Int32Array:
    """Move each vertex, in this order, to the community where modularity gains most. Returns the new labels."""
    communities, is_due = _Communities.of(graph, label, resolution, max_volume), np.ones(len(label), np.bool_)
    for _ in range(rounds):
        _move(graph, communities, order, is_due)
        if hurry() or not is_due.any():
            break
    return communities.label


def attached(graph: WeightedGraph, label: Int32Array, is_loose: NDArray[np.bool_], resolution: float) -> Int32Array:
    """Let each loose vertex join the neighbouring community with which modularity loses least, unless another joins it.

    A loose vertex must be alone in its community. By weight alone, all would join the community of the largest hubs.
    """
    communities, loose = _Communities.of(graph, label, resolution), np.flatnonzero(is_loose).astype(np.uint32)
    _refine(graph, np.zeros(len(label), np.int32), communities, loose, np.ones(len(label), np.bool_), -np.inf)
    return renumbered(communities.label)


def lightest_first(graph: WeightedGraph) -> Vertices:
    if not graph.inner.any():  # the nodes come in ascending order of degree
        return np.arange(graph.edges.order, dtype=np.uint32)
    return ascending(graph.volume)


def _expanded(label: Int32Array, steps: list[Int32Array]) -> Int32Array:
    """The labels of the first graph's vertices, from those of the last in a series of contractions."""
    for step in reversed(steps):
        label = label[step]
    return label


@inline
def _join_the_best(graph: WeightedGraph, communities: _Communities, v: int, count: int, least_gain: float) -> None:
    """Move v to the community where modularity gains most, if it gains over `least_gain`. Clears the totals."""
    totals, volume = communities.totals, communities.volume
    best, expected = np.uint32(communities.label[v]), communities.chance * graph.volume[v]
    volume[best] -= graph.volume[v]
    most = totals.weight[best] - expected * volume[best] + least_gain
    for at in range(np.uint64(count)):
        other = totals.touched[at]
        gain = totals.weight[other] - expected * volume[other]
        if gain > most and volume[other] + graph.volume[v] <= communities.max_volume:
            best, most = other, gain
        totals.weight[other] = 0
    communities.label[v] = best
    volume[best] += graph.volume[v]


@kernel
def _move(graph: WeightedGraph, communities: _Communities, order: Vertices, is_due: NDArray[np.bool_]) -> None:
    """One round over the vertices that are due. A move makes the neighbours that it leaves behind due again."""
    label = communities.label
    for at in range(len(order)):
        v = order[at]
        if is_due[v]:
            look_ahead(graph, order, at, label, communities.totals, communities.volume)
            is_due[v], own = False, label[v]
            _join_the_best(graph, communities, v, gather(graph, v, label, communities.totals, 0), _MIN_GAIN)
            if label[v] != own:
                for w in adjacent(graph.edges, v):
                    is_due[w] |= label[w] != label[v]


@kernel
def _refine(
    graph: WeightedGraph,
    label: Int32Array,
    parts: _Communities,
    order: Vertices,
    is_alone: NDArray[np.bool_],
    least_gain: float,
) -> None:
    """A vertex that is still alone in its part may join another part within its own community."""
    for at in range(len(order)):
        v, count = order[at], 0
        own = parts.label[v]
        if is_alone[own]:
            look_ahead(graph, order, at, parts.label, parts.totals, parts.volume)
            for arc in range(np.uint64(graph.edges.start[v]), np.uint64(graph.edges.start[v + 1])):
                w = graph.edges.neighbours[arc]
                if label[w] == label[v]:
                    count = add_weight(parts.totals, count, parts.label[w], graph.weights[arc])
            _join_the_best(graph, parts, v, count, least_gain)
            is_alone[parts.label[v]] = parts.label[v] == own
