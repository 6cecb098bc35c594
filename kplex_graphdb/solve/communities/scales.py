"""Divides a graph at every scale, and rates the divisions.

Real communities are found again when the resolution and the order of the nodes change, and chance ones are not. So a
division's merit is its stability, less a penalty if its modularity is far below the best.
"""

import math
from statistics import fmean
from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Int32Array
from kplex_graphdb.search.communities.agreement import agreements_with
from kplex_graphdb.search.communities.leiden import Hurry, lightest_first, moved
from kplex_graphdb.search.communities.weighted_graph import (
    WeightedGraph,
    contracted,
    modularity,
    renumbered,
    singletons,
)
from kplex_graphdb.support import progress
from kplex_graphdb.support.threads import map_on_threads

STEP = math.sqrt(2)  # between the resolutions of two scales in a row
_BROADEST = -6  # in steps from resolution 1
_NEIGHBOURS = 2  # the scales on each side that a division is compared with
_NOT_DEFAULT = 2  # the broadest scales, which may be stable only because nothing is left to merge
_BY_CHANCE = 2 / 3  # the divisions of a random graph have up to about this stability
_MERGE_ROUNDS = 3
_SETTLED = 0.01  # once a smaller share of the vertices moves, their communities take their place. This only saves time


class Scale(NamedTuple):
    """A division of the graph."""

    resolution: float
    modularity: float  # at resolution 1
    vertex_of: Int32Array  # each node's vertex in a contracted graph, which several scales share,
    community_of: Int32Array  # and that vertex's community
    stability: float = 0.0  # its mean agreement with the neighbouring scales
    strength: float = 1.0  # 1 - s^2, where s is the share of the best modularity that it lacks

    @property
    def merit(self) -> float:
        return self.stability * self.strength

    @property
    def label(self) -> Int32Array:
        is_contracted = len(self.community_of) < len(self.vertex_of)
        return self.community_of.take(self.vertex_of) if is_contracted else self.community_of


def rated_scales(graph: WeightedGraph, threads: int, hurry: Hurry) -> list[Scale]:
    """The divisions at all scales, the broadest first. If time runs out, there is only one, for resolution 1.

    Two independent series take the scales in turns, so that a division is compared with some that owe nothing to it.
    """
    resolutions = [STEP**step for step in range(_finest(graph), _BROADEST - 1, -1)]
    series = map_on_threads(lambda turn: _series(graph, resolutions[turn::2], turn == 1, hurry), (0, 1), threads)
    scales = sorted(series[0] + series[1], key=lambda scale: scale.resolution)
    stabilities = [] if hurry() else _stabilities(scales, threads, hurry)
    if hurry():
        unmerged = Scale(1.0, 0.0, nodes := singletons(graph.edges.order), nodes)
        return [next((scale for scale in scales if scale.resolution >= 1), unmerged)._replace(resolution=1.0)]
    best = max(scale.modularity for scale in scales)
    lacking = [1 - scale.modularity / best if best > 0 else -scale.modularity for scale in scales]
    return [
        scale._replace(stability=stability, strength=1 - share**2)
        for scale, stability, share in zip(scales, stabilities, lacking, strict=True)
    ]


def best_scale(scales: list[Scale]) -> Scale:
    """The one with the highest merit. Where none is more stable than by chance, modularity decides.

    Of equal ones it is the middle one, which leaves the user's resolution room on both sides.
    """
    fit = scales[_NOT_DEFAULT:] or scales
    merits = np.array([max(scale.stability, _BY_CHANCE) * scale.strength for scale in fit])
    tied = np.flatnonzero(merits == merits.max())
    return fit[tied[len(tied) // 2]]


def _stabilities(scales: list[Scale], threads: int, hurry: Hurry) -> list[float]:
    def with_finer(at: int) -> list[float]:
        finer = scales[at + 1 : at + 1 + _NEIGHBOURS]
        return [0.0] if hurry() else list(agreements_with(scales[at].label, (other.label for other in finer)))

    agreements: list[list[float]] = [[] for _ in scales]
    for at, row in enumerate(map_on_threads(with_finer, range(len(scales) - 1), threads)):
        for other, value in enumerate(row, at + 1):
            agreements[at].append(value)
            agreements[other].append(value)
    return list(map(fmean, agreements))


def _finest(graph: WeightedGraph) -> int:
    """The step at which a community has about twice as many members as a node has neighbours.

    Where weights differ, the neighbours count by their effective number: (sum of weights)^2 / (sum of their squares).
    """
    squares = float(np.einsum("i,i", graph.weights, graph.weights, dtype=np.float64))
    degree = graph.volume.sum() ** 2 / squares / graph.edges.order
    return max(math.ceil(math.log(graph.edges.order / (2 * degree), STEP)), _NEIGHBOURS)


def _series(graph: WeightedGraph, resolutions: list[float], backwards: bool, hurry: Hurry) -> list[Scale]:
    """Go from fine to broad. Each step moves single vertices once, and then merges whole communities."""
    scales: list[Scale] = []
    vertex_of = label = singletons(graph.edges.order)
    for resolution in resolutions:
        if hurry():
            break
        if not backwards:
            progress.listener().step("scales", len(scales), len(resolutions))
        order = lightest_first(graph)
        after = moved(graph, label, resolution, order[::-1].copy() if backwards else order, 1, hurry)
        is_settled = (after != label).mean() < _SETTLED
        coarse = contracted(graph, after := renumbered(after))
        alone = singletons(coarse.edges.order)
        merges = renumbered(moved(coarse, alone, resolution, lightest_first(coarse), _MERGE_ROUNDS, hurry))
        if is_settled and coarse.edges.order < graph.edges.order:
            graph, vertex_of, label = coarse, after[vertex_of], merges
        else:
            label = merges[after]
        scales.append(Scale(resolution, modularity(coarse, merges), vertex_of, label))
    return scales
