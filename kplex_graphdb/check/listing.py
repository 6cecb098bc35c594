"""Checks the groups of a listing."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.check.groups import solver_fault
from kplex_graphdb.data.graph import NamedGraph

_WIDEST_TABLE = 8192  # up to this many vertices, edges are looked up in a dense table; above, by binary search


class ListingCheck:
    """Checks that listed groups are large enough k-plexes, many of one size at a time. Maximality is not checked."""

    def __init__(self, graph: NamedGraph, k: int, min_size: int, vertices: NDArray[np.uint32]) -> None:
        """Groups will be given as positions in `vertices`."""
        self._k, self._min_size, self._n = k, min_size, len(vertices)
        place = np.full(graph.node_count, -1, np.int64)
        place[vertices] = np.arange(self._n)
        ends = place[graph.adjacency.ends()]
        u, v = ends[(ends >= 0).all(axis=1)].T
        self._arcs = np.sort(np.concatenate([u * self._n + v, v * self._n + u, [self._n**2]]))
        self._table = np.zeros(self._n**2 + 1 if self._n <= _WIDEST_TABLE else 0, bool)
        if len(self._table):
            self._table[self._arcs] = True

    def __call__(self, groups: NDArray[np.uint32]) -> None:
        size = groups.shape[1]
        if size < self._min_size or not np.diff(np.sort(groups, axis=1), axis=1).all():
            raise solver_fault("a group that is too small, or has a member twice")
        inner_degrees = np.zeros(groups.shape, np.int32)
        for column in groups.T.astype(np.int64):
            pairs = column[:, None] * self._n + groups
            inner_degrees += (
                self._table[pairs] if len(self._table) else self._arcs[self._arcs.searchsorted(pairs)] == pairs
            )
        if inner_degrees.min() < size - self._k:
            raise solver_fault(f"{size} nodes that are not a {self._k}-plex")
