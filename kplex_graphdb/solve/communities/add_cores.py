"""Gives every community a core, which is a connected k-plex.

Cores are found in the finest level. The levels are nested, so every level then has them, and none splits one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Csr, Int32Array, csr_of_ends
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.attachment import merge_coreless
from kplex_graphdb.search.communities.cores import NO_CORE, Cores, TriangleGraph, grow_cores
from kplex_graphdb.search.communities.short_cycles import add_short_cycles
from kplex_graphdb.search.communities.weighted_graph import (
    WeightedGraph,
    Weights,
    by_label,
    contracted,
    inner_edges,
    renumbered,
    within,
)
from kplex_graphdb.solve.communities.levels import Levels
from kplex_graphdb.sparse.components import components


class Cored(NamedTuple):
    levels: list[Int32Array]  # as in `Levels`, but -1 for a vertex that has no path to a core
    core: Int32Array  # each vertex's core, or NO_CORE
    complete: bool  # whether no search was cut short


def with_cores(graph: WeightedGraph, triangles: Weights, levels: Levels, state: SearchState) -> Cored:
    """Find the cores, and merge the communities that a core needs to be merged."""
    search, (*broader, finest) = _CoreSearch(graph.edges, triangles, state), levels.labels
    search.add_large_cores(finest)
    if state.question.min_size is None:
        final = _with_pairs(search, finest, broader[::-1])
    else:
        final = _without_coreless(graph, search, finest, broader[::-1], levels.resolution)
    has_core = search.has_core(final)
    if final is finest and has_core.all():
        return Cored(levels.labels, search.core, search.complete)
    # In every level, each community of the finest goes where one of its cores is.
    coarse, in_core = contracted(graph, final).edges, np.flatnonzero(search.core != NO_CORE)
    leader = np.zeros(coarse.order, np.int64)
    leader[final[in_core]] = in_core
    nested = [components(coarse, level[leader])[final] for level in broader]
    return Cored([np.where(has_core[final], level, -1) for level in (*nested, final)], search.core, search.complete)


def with_larger_cores(
    graph: WeightedGraph, triangles: Weights, level: Int32Array, cored: Cored, state: SearchState
) -> Cored:
    """Search again in a broader level, where cores have more room. Each community takes the search with its largest."""
    search, part = _CoreSearch(graph.edges, triangles, state), level + 1
    search.add_large_cores(part)

    def largest(core: Int32Array) -> NDArray[np.int64]:
        in_core, sizes = np.flatnonzero(core != NO_CORE), np.zeros(part.max() + 1, np.int64)
        np.maximum.at(sizes, part[in_core], np.bincount(core[in_core])[core[in_core]])
        return sizes

    is_better = (largest(search.core) >= largest(cored.core))[part] & (level >= 0)
    return Cored(cored.levels, np.where(is_better, search.core, cored.core), cored.complete and search.complete)


def _with_pairs(search: "_CoreSearch", finest: Int32Array, broader: list[Int32Array]) -> Int32Array:
    """Two linked vertices are the core of a community only if it holds no larger one.

    A broader community may hold a core although none of its parts does. The parts that this core touches are merged.
    """
    for level in broader:
        if search.add_missing_cores(level):
            in_core = np.flatnonzero(search.core != NO_CORE)
            joins, _ = csr_of_ends(
                int(finest.max()) + 1, np.column_stack([finest[in_core], finest[search.core[in_core]]])
            )
            finest = components(joins, np.zeros(joins.order, np.int32))[finest]
    search.add_pairs(finest)
    return finest


def _without_coreless(
    graph: WeightedGraph, search: "_CoreSearch", finest: Int32Array, broader: list[Int32Array], resolution: float
) -> Int32Array:
    """Merge each community that has no core into a neighbour, if possible within the next broader community."""
    for level in [*broader, np.zeros(len(finest), np.int32)]:
        if not search.has_core(finest).all():
            finest = search.add_spanning_cores(finest, level)
            coarse = contracted(within(graph, level), finest)
            finest = renumbered(merge_coreless(coarse, search.has_core(finest), resolution, search.threads))[finest]
            search.add_missing_cores(finest)  # a merged community may hold a core although none of its parts did
    return finest


class _CoreSearch:
    """Grows cores within the parts of a partition. `part` gives each vertex's part."""

    def __init__(self, edges: Csr, triangles: Weights, state: SearchState) -> None:
        self.core, self.complete = np.full(edges.order, NO_CORE, np.int32), True
        self.threads, self._out_of_time = state.question.thread_count, state.out_of_time
        self._edges, self._triangles, self._k = edges, triangles, min(state.k, edges.order)
        self._least = min(state.question.least_size, edges.order + 1)
        # Seeds with the most triangles per edge come first, so that the large cores tend to be found first.
        closeness = np.add.reduceat(triangles, edges.start[:-1], dtype=np.float64) / edges.degrees
        self._seeds = np.argsort(closeness, kind="stable")[::-1].astype(np.uint32)

    def has_core(self, part: Int32Array) -> NDArray[np.bool_]:
        return np.bincount(part[self.core != NO_CORE], minlength=part.max() + 1) > 0

    def add_large_cores(self, part: Int32Array) -> None:
        """Find any number of cores of 2k members or more in each part, or else one smaller core."""
        graph, wanted = self._inside(part), np.full(part.max() + 1, len(part), np.int32)
        least = max(2 * self._k, self._least)
        self.complete &= self._grow(graph, Cores(self.core, part, wanted), least, self._out_of_time)
        self.add_missing_cores(part, graph)

    def add_missing_cores(self, part: Int32Array, graph: TriangleGraph | None = None) -> bool:
        """Look for one core in each part that has none. Returns whether any was found.

        This ignores the time limit: stopping early could leave a node with a path to a core without a community.
        """
        lacks = ~self.has_core(part)
        if lacks.any():
            graph, cores = graph or self._inside(part), Cores(self.core, part, lacks.astype(np.int32))
            self._grow(graph, cores, self._least)
            add_short_cycles(graph.edges, cores, self._least <= 3, self._least <= 4 and self._k > 1)
        return bool(self.has_core(part)[lacks].any())

    def add_pairs(self, part: Int32Array) -> None:
        if (lacks := ~self.has_core(part)).any():
            self._grow(self._inside(part), Cores(self.core, part, lacks.astype(np.int32)), 2)

    def add_spanning_cores(self, part: Int32Array, broader: Int32Array) -> Int32Array:
        """Add the cores that span parts without one, within `broader`. Returns new parts, in which each is a part.

        This is needed at a high resolution, where parts can be too small to hold a core.
        """
        had_core = self.has_core(part)[part]
        region = np.where(had_core, 0, broader + 1).astype(np.int32)
        wanted = np.append(0, np.full(region.max(), len(part))).astype(np.int32)
        cores = Cores(self.core, region, wanted)
        self.complete &= self._grow(self._inside(region), cores, self._least, self._out_of_time)
        return components(self._edges, np.where(~had_core & (self.core != NO_CORE), -1 - self.core, part))

    def _inside(self, part: Int32Array) -> TriangleGraph:
        return TriangleGraph(*inner_edges(self._edges, self._triangles, part))

    def _grow(self, graph: TriangleGraph, cores: Cores, least: int, stop: Callable[[], bool] = lambda: False) -> bool:
        is_seed = (graph.edges.degrees >= least - self._k) & (cores.wanted > 0)[cores.part]
        seeds = self._seeds[is_seed[self._seeds]]
        seeds = seeds[by_label(cores.part[seeds])[0]]
        return grow_cores(graph, cores, seeds, self._k, least, stop, self.threads)
