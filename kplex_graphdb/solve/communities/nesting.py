"""Makes a division, and finer or broader ones that are nested in it or around it.

Each community of each division is connected and has a core, unless its whole connected part of the graph has none.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Int32Array
from kplex_graphdb.search.communities.leiden import Hurry, attached, leiden_pass, merged
from kplex_graphdb.search.communities.tight_groups import with_tight_groups_apart
from kplex_graphdb.search.communities.weighted_graph import WeightedGraph, Weights, contracted, singletons, sums, within
from kplex_graphdb.solve.communities.core_search import CoreSearch, has_core
from kplex_graphdb.solve.communities.scales import STEP, Scale
from kplex_graphdb.sparse.components import components

_MAX_HALF_STEPS = 120  # a factor of a billion


class Division(NamedTuple):
    label: Int32Array  # each vertex's community
    core: Int32Array  # and its core, or NO_CORE
    resolution: float
    attached: int = 0  # how many vertices joined a community because their own had no core


@dataclass(frozen=True)
class Nesting:
    graph: WeightedGraph  # each vertex must have an edge
    triangles: Weights
    cores: CoreSearch
    hurry: Hurry

    def at_scale(self, scale: Scale) -> Division:
        """The scale may cover only the last vertices. The others start alone."""
        label, minor = scale.label, self.graph.edges.order - len(scale.vertex_of)
        label = leiden_pass(self.graph, np.append(singletons(minor), label + minor), scale.resolution, self.hurry)
        label = with_tight_groups_apart(self.graph, self.triangles, label)
        return self._with_cores(self.graph, label, scale.resolution)

    def finer(self, division: Division, resolution: float) -> Division:
        inner = within(self.graph, division.label)
        label = leiden_pass(inner, singletons(len(division.label)), resolution, self.hurry)
        parts = self._with_cores(inner, label, resolution)
        # A community in which no core was found again is still whole, and keeps the one that it had.
        return parts._replace(core=np.where(has_core(parts.label, parts.core)[parts.label], parts.core, division.core))

    def broader(self, division: Division, resolution: float, max_volume: float = np.inf) -> Division:
        coarse = contracted(self.graph, division.label)
        merges = components(coarse.edges, merged(coarse, resolution, self.hurry, max_volume))
        return division._replace(label=merges[division.label], resolution=resolution)

    def by_factor(self, division: Division, factor: float) -> Division:
        """Go to about `factor` times the resolution, half a step at a time.

        All factors take the same steps, and each only splits or only merges. So a higher factor gives no fewer
        communities. A whole step may merge the two largest but not much more, or else all might collapse at once.
        """
        halves = min(round(2 * abs(math.log(factor, STEP))), _MAX_HALF_STEPS)
        start, max_volume = division.resolution, np.inf
        for half in range(1, halves + 1):
            is_last = self.hurry()
            change = STEP ** ((halves if is_last else half) / 2)
            if factor > 1:
                division = self.finer(division, start * change)
            else:
                if half % 2:
                    largest = np.sort(sums(division.label, self.graph.volume))[-2:]
                    max_volume = max(largest.sum(), STEP * largest[-1])
                division = self.broader(division, start / change, max_volume)
            if is_last:
                break
        return division

    def _with_cores(self, graph: WeightedGraph, label: Int32Array, resolution: float) -> Division:
        """Split the communities into connected ones, and merge each that has no core into a neighbour.

        One with a core never picks a neighbour, so no two with cores are merged. Each round at least halves the number
        of coreless communities that have a neighbour.
        """
        label = components(graph.edges, label)
        label = attached(graph, label, (np.bincount(label) == 1)[label], resolution)
        self.cores.add_missing(label, core := self.cores.no_cores())
        had_none, merges = ~has_core(label, core)[label], label
        while (lacks := ~has_core(label, core)).any():
            graph = contracted(graph, merges)
            merges = attached(graph, singletons(len(lacks)), lacks, resolution)
            if merges.max() == len(lacks) - 1:
                break
            self.cores.add_missing(label := merges[label], core)
        return Division(label, core, resolution, int((had_none & ~lacks[label]).sum()))
