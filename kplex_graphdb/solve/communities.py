"""A community for every node: start from cores, move and merge, and see that each community ends with a core.

docs/communities.md has the method, and docs/performance.md the graphs that its constants were chosen on.
"""

from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.cores import NO_CORE, Cores, grow_cores
from kplex_graphdb.search.communities.leiden import Rules, improved
from kplex_graphdb.search.communities.short_cycles import add_short_cycles
from kplex_graphdb.search.communities.weighted_graph import WeightedGraph, contracted, renumbered, weighted_by_triangles
from kplex_graphdb.sparse.attachment import attached
from kplex_graphdb.sparse.components import components
from kplex_graphdb.sparse.csr import Numbers
from kplex_graphdb.sparse.triangles import triangle_counts

_PASSES = 3
_OF_INNER = 0.5  # where every edge is in two triangles or more
_OF_CUT = 0.1
_LOOSEST = 0.5  # the lowest resolution of the last merges
_ABOVE_BACKGROUND = 1.5
_MODULARITY_KEPT = 0.85  # by those merges, or none is made


class Labels(NamedTuple):
    """For each vertex; -1 where it has none."""

    community: Numbers
    core: Numbers
    complete: bool  # whether the search for cores came to its end
    attached: int = 0  # how many vertices joined a community because their own had no core


def find_labels(graph: Csr, state: SearchState) -> Labels:
    """The vertices must be in ascending degree."""
    if not graph.edges:
        return Labels(np.full(graph.order, -1, np.int32), np.full(graph.order, NO_CORE, np.int32), True)
    threads, resolution = state.question.thread_count, state.question.resolution or 1.0
    with state.stage("triangles", "graphblas"):
        counted = triangle_counts(graph, threads, state.out_of_time)
        triangles = np.zeros(len(graph.neighbours), np.int32) if counted is None else counted
        weighted = weighted_by_triangles(graph, triangles)
    with state.stage("cores", "numba"):
        search = _CoreSearch(weighted, triangles, state)
        core = search.large(np.zeros(graph.order, np.int32))
    with state.stage("moves and merges", "numba"):
        # Where triangles are rare, a small community is no evidence of itself, and merges are left to modularity.
        rules = Rules(
            resolution, resolution * _OF_INNER * float((triangles > 1).mean()) ** 3, min(resolution, 1) * _OF_CUT
        )
        label = np.where(core == NO_CORE, np.arange(graph.order, dtype=np.int32), core)
        for _ in range(_PASSES):
            label = improved(weighted, label, rules)
            if state.out_of_time():
                break
        label = components(graph, _merged_loosely(weighted, label, rules))
    with state.stage("cores", "numba"):
        core = search.large(label)
        search.one_where_none(label, core)
        label = search.across_parts_without(label, core)
    with state.stage("attachment", "graphblas"):
        coarse, joined = contracted(weighted, label), ~_has_core(label, core)[label]
        label = attached(coarse.edges, coarse.weights, _has_core(label, core), threads)[label]
        search.one_where_none(label, core)  # a whole component may hold one that no part of it did
    community = np.where(_has_core(label, core)[label], label, -1)
    return Labels(community, core, search.complete and counted is not None, int((joined & (community >= 0)).sum()))


def _merged_loosely(graph: WeightedGraph, label: Numbers, rules: Rules) -> Numbers:
    """Where communities are well apart, two may have less between them than chance gives, and far more than others."""
    coarse = contracted(graph, label := renumbered(label))
    within, by_chance = coarse.shares()
    background = (1 - within) / (1 - by_chance) if by_chance < 1 else 1.0  # between two communities, beside chance
    loose = rules._replace(resolution=rules.resolution * float(np.clip(_ABOVE_BACKGROUND * background, _LOOSEST, 1)))
    merged = improved(coarse, np.arange(len(coarse.volume), dtype=np.int32), loose, refines=False)
    then_within, then_by_chance = contracted(coarse, merged).shares()
    return merged[label] if then_within - then_by_chance >= _MODULARITY_KEPT * (within - by_chance) else label


def _has_core(label: Numbers, core: Numbers) -> np.ndarray:
    return np.bincount(label[core != NO_CORE], minlength=label.max() + 1) > 0


class _CoreSearch:
    def __init__(self, graph: WeightedGraph, triangles: Numbers, state: SearchState) -> None:
        edges, self._state, self.complete = graph.edges, state, True
        self._graph, self._k = graph, min(state.k, edges.order)
        self._least = min(state.question.least_size, edges.order + 1)
        linked = np.flatnonzero(edges.degrees)
        # Those whose edges are in the most triangles come first, and so the large cores.
        closeness = np.add.reduceat(triangles, edges.start[linked], dtype=np.int64) / edges.degrees[linked]
        self._seeds = linked[np.argsort(closeness, kind="stable")[::-1]].astype(np.uint32)

    def large(self, part: Numbers) -> Numbers:
        """Any number of cores in each part, of 2k members or more."""
        least, n = max(2 * self._k, self._least), len(part)
        cores = Cores(np.full(n, NO_CORE, np.int32), part, np.full(part.max() + 1, n, np.int32))
        seeds = self._seeds[self._graph.edges.degrees[self._seeds] >= least - self._k]
        self.complete &= grow_cores(self._graph, cores, seeds, self._k, least, self._state.out_of_time)
        return cores.core

    def one_where_none(self, part: Numbers, core: Numbers) -> None:
        """No time limit holds here: without it, a node that can reach a core could be left without a community."""
        cores = Cores(core, part, (~_has_core(part, core)).astype(np.int32))
        grow_cores(self._graph, cores, self._seeds, self._k, self._least, stop=lambda: False)
        add_short_cycles(self._graph.edges, cores, self._least <= 3, self._least <= 4 and self._k > 1)

    def across_parts_without(self, part: Numbers, core: Numbers) -> Numbers:
        """At a high resolution, parts are too small for a core. One that lies across such parts becomes a part."""
        had_core = _has_core(part, core)[part]
        cores = Cores(core, had_core.astype(np.int32), np.array([len(part), 0], np.int32))
        self.complete &= grow_cores(self._graph, cores, self._seeds, self._k, self._least, self._state.out_of_time)
        return components(self._graph.edges, np.where(~had_core & (core != NO_CORE), -1 - core, part))
