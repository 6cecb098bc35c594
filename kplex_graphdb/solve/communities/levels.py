"""Builds nested levels: the best scale's division, and others that only merge or only split its communities.

Every community is connected, and has two members or more. The graph must have no vertex without an edge.
"""

import math
from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Int32Array
from kplex_graphdb.search.communities.leiden import Hurry, leiden_pass, merged, without_singletons
from kplex_graphdb.search.communities.weighted_graph import WeightedGraph, contracted, singletons, sums, within
from kplex_graphdb.solve.communities.scales import STEP, Scale
from kplex_graphdb.sparse.components import components

MAX_LEVELS = 5
_APART = 1.5  # any two levels differ by this factor in their effective number of communities
_LEAST_MERIT = 0.75  # of a level, as a share of the best scale's


class Levels(NamedTuple):
    labels: list[Int32Array]  # for each level, the broadest first, each vertex's community
    default: int  # a position in `labels`
    resolution: float  # of the default level


def nested_levels(graph: WeightedGraph, scales: list[Scale], factor: float, hurry: Hurry) -> Levels:
    """`scales` must be in order of merit, the best first. `factor` is the user's resolution."""
    best = scales[0]
    label = _tidied(graph, leiden_pass(graph, best.label, best.resolution, hurry), best.resolution)
    levels = [_at_factor(graph, label, best.resolution, factor, hurry)]
    others, resolution = [] if hurry() else _other_resolutions(scales, levels[0]), best.resolution * factor
    for each in sorted((each for each in others if each < resolution), reverse=True):
        levels.insert(0, _broader(graph, levels[0], each, hurry))
    default = len(levels) - 1
    for each in sorted(each for each in others if each > resolution):
        if not hurry():
            levels.append(_finer(graph, levels[-1], each, hurry))
    return Levels(levels, default, resolution)


def _other_resolutions(scales: list[Scale], default: Int32Array) -> list[float]:
    """Those of the best scales that differ enough from the default level, and from each other."""
    numbers, chosen = [_effective_number(default)], []
    for scale in scales:
        if len(numbers) == MAX_LEVELS or scale.merit < _LEAST_MERIT * scales[0].merit:
            break
        number = _effective_number(scale.label)
        if all(max(number / other, other / number) >= _APART for other in numbers):
            numbers.append(number)
            chosen.append(scale.resolution)
    return chosen


def _effective_number(label: Int32Array) -> float:
    """(sum of sizes)^2 / (sum of squared sizes): the number of communities, if they are equally large."""
    return len(label) ** 2 / float(np.square(np.bincount(label), dtype=np.float64).sum())


def _at_factor(graph: WeightedGraph, label: Int32Array, resolution: float, factor: float, hurry: Hurry) -> Int32Array:
    """Go from `resolution` to `factor` times it, a step at a time.

    All factors take the same steps, and each step only splits or only merges. So a higher factor gives no fewer
    communities. A step may merge the two largest, but no more, or else all might collapse into one at once.
    """
    steps = round(2 * math.log(factor, STEP)) / 2
    for step in np.arange(0.5, abs(steps) + 0.25, 0.5):
        step = abs(steps) if hurry() else step
        if steps > 0:
            label = _finer(graph, label, resolution * STEP**step, hurry)
        else:
            largest = np.sort(sums(label, graph.volume))[-2:]
            label = _broader(graph, label, resolution / STEP**step, hurry, max(largest.sum(), STEP * largest[-1]))
        if step == abs(steps):
            break
    return label


def _broader(
    graph: WeightedGraph, label: Int32Array, resolution: float, hurry: Hurry, max_volume: float = np.inf
) -> Int32Array:
    coarse = contracted(graph, label)
    return components(coarse.edges, merged(coarse, resolution, hurry, max_volume))[label]


def _finer(graph: WeightedGraph, label: Int32Array, resolution: float, hurry: Hurry) -> Int32Array:
    inner = within(graph, label)
    return _tidied(inner, leiden_pass(inner, singletons(len(label)), resolution, hurry), resolution)


def _tidied(graph: WeightedGraph, label: Int32Array, resolution: float) -> Int32Array:
    return without_singletons(graph, components(graph.edges, label), resolution)
