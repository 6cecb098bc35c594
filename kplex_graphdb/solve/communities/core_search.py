"""Finds the cores of communities. A core is a connected k-plex, and lies within one community."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import ascending
from kplex_graphdb.data.csr import Csr, Int32Array
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.cores import NO_CORE, Cores, TriangleGraph, grow_cores
from kplex_graphdb.search.communities.short_cycles import add_short_cycles
from kplex_graphdb.search.communities.weighted_graph import Weights, by_label, inner_edges
from kplex_graphdb.sparse.components import components


def has_core(label: Int32Array, core: Int32Array) -> NDArray[np.bool_]:
    """For each label, whether any of its vertices is in a core."""
    return np.bincount(label[core != NO_CORE], minlength=label.max() + 1) > 0


class CoreSearch:
    """In its methods, `label` gives each vertex's community, and `core` its core or NO_CORE."""

    def __init__(self, edges: Csr, triangles: Weights, state: SearchState) -> None:
        self._edges, self._triangles, self._state = edges, triangles, state
        self._k, self._least = min(state.k, edges.order), min(state.question.least_size, edges.order + 1)
        # Seeds with the most triangles per edge come first, so that the large cores tend to be found first.
        closeness = np.add.reduceat(triangles, edges.start[:-1]) / edges.degrees
        self._seeds = ascending(closeness)[::-1]

    def no_cores(self) -> Int32Array:
        return np.full(self._edges.order, NO_CORE, np.int32)

    def add_missing(self, label: Int32Array, core: Int32Array) -> None:
        """Look for one core in each community that has none, and add it to `core`.

        Without `min_size`, two linked vertices will do in a connected part of the graph that has no core of three.
        This ignores the time limit: stopping early could leave a node with a path to a core without a community.
        """
        lacks = self._add_one(label, core, ~has_core(label, core), self._least)
        if self._state.question.min_size is None and lacks.any():
            self._add_one(label, core, lacks & (np.bincount(label, self._is_in_part_without_core) > 0), 2)

    def largest(self, label: Int32Array, known: Int32Array) -> Int32Array:
        """Any number of cores of 2k members or more in each community, or else its `known` ones."""
        core, wanted = self.no_cores(), np.where(has_core(label, known), len(label), 0).astype(np.int32)
        cores = Cores(core, label, wanted)
        self._grow(self._inside(cores), cores, max(2 * self._k, self._least), self._state.out_of_time)
        return np.where(has_core(label, core)[label], core, known)

    @cached_property
    def _is_in_part_without_core(self) -> NDArray[np.bool_]:
        part = components(self._edges, np.zeros(self._edges.order, np.int32))
        return self._add_one(part, self.no_cores(), np.ones(part.max() + 1, bool), self._least)[part]

    def _add_one(self, label: Int32Array, core: Int32Array, lacks: NDArray[np.bool_], least: int) -> NDArray[np.bool_]:
        """Add a core to each community that `lacks` one, and return those that still do."""
        cores = Cores(core, label, lacks.astype(np.int32))
        if lacks.any():
            self._grow(graph := self._inside(cores), cores, least, stop=lambda: False)
            add_short_cycles(graph.edges, cores, least <= 3, least <= 4 and self._k > 1)
        return cores.wanted > 0

    def _inside(self, cores: Cores) -> TriangleGraph:
        searched = np.where(cores.wanted > 0, np.arange(len(cores.wanted), dtype=np.int32), -1)[cores.part]
        return TriangleGraph(*inner_edges(self._edges, self._triangles, searched))

    def _grow(self, graph: TriangleGraph, cores: Cores, least: int, stop: Callable[[], bool]) -> None:
        seeds = self._seeds[(graph.edges.degrees >= max(least - self._k, 1))[self._seeds]]
        seeds = seeds[by_label(cores.part[seeds])[0]]
        grow_cores(graph, cores, seeds, self._k, least, stop, self._state.question.thread_count)
