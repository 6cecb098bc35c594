"""Chooses the levels: the best scale's division, and up to four others that only merge or split its communities."""

import numpy as np

from kplex_graphdb.data.csr import Int32Array
from kplex_graphdb.solve.communities.nesting import Division, Nesting
from kplex_graphdb.solve.communities.scales import Scale, best_scale
from kplex_graphdb.support.threads import map_on_threads

_MAX_LEVELS = 5
_APART = 1.5  # the least factor between two scales' effective numbers of communities
_LEAST_MERIT = 2 / 3  # of a level, as a share of the best scale's


def nested_levels(nesting: Nesting, scales: list[Scale], factor: float, threads: int) -> tuple[list[Division], int]:
    """The levels, the broadest first, and the default one's position. `factor` is the user's resolution."""
    best = best_scale(scales)
    default = nesting.by_factor(nesting.at_scale(best), factor)
    worthy = [scale for scale in scales if scale.merit >= _LEAST_MERIT * best.merit]
    others = [] if nesting.hurry() else sorted(_other_resolutions(worthy, default.label[-len(best.vertex_of) :]))

    def outwards(is_finer: bool) -> list[Division]:
        levels, step = [default], nesting.finer if is_finer else nesting.broader
        for resolution in others if is_finer else others[::-1]:
            if (resolution > default.resolution) == is_finer and not nesting.hurry():
                level = step(levels[-1], resolution)
                levels += [level] if 0 < level.label.max() != levels[-1].label.max() else []
        return levels[1:]

    broader, finer = map_on_threads(outwards, (False, True), threads)
    return [*broader[::-1], default, *finer], len(broader)


def _other_resolutions(scales: list[Scale], default: Int32Array) -> list[float]:
    """Those of the best scales that differ enough from the default level and from each other.

    Levels that span the whole range are chosen first, and then the gaps are filled.
    """
    scales = sorted(scales, key=lambda scale: -scale.merit)
    numbers = [_effective_number(scale.label) for scale in scales]
    spanning = (max(numbers, default=1) / min(numbers, default=1)) ** (1 / _MAX_LEVELS)
    taken, chosen = [_effective_number(default)], list[float]()
    for apart in (max(spanning, _APART), _APART):
        for scale, number in zip(scales, numbers, strict=True):
            if len(taken) < _MAX_LEVELS and all(max(number / other, other / number) >= apart for other in taken):
                taken.append(number)
                chosen.append(scale.resolution)
    return chosen


def _effective_number(label: Int32Array) -> float:
    """(sum of sizes)^2 / (sum of squared sizes): the number of communities, if they are equally large."""
    return len(label) ** 2 / float(np.square(np.bincount(label), dtype=np.float64).sum())
