"""A graph as it was read from a file: with direction, repeated edges, loops and properties."""

import dataclasses
import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import packed
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.properties import Properties


@dataclass(frozen=True, eq=False)
class Multigraph:
    names: NDArray[Any]
    ends: NDArray[np.integer[Any]]  # a row for each edge, with the positions of its source and its target
    is_directed: bool | NDArray[np.bool_] = True  # for all edges, or for each
    may_list_both_ends: bool = False  # whether `a b` and `b a` are one edge that is written twice
    edge_properties: Properties | None = None
    node_properties: Properties | None = None  # None if the format has no node attributes
    captions: NDArray[Any] | None = None
    expected_repeats: int = 0  # repeats that the format requires (METIS lists each edge twice), which are not reported

    @classmethod
    def empty(cls) -> "Multigraph":
        return cls(np.empty(0, object), np.empty((0, 2), np.uint32))

    @functools.cached_property
    def simple(self) -> NamedGraph:
        graph = NamedGraph.from_ends(self.names, self.ends)
        return dataclasses.replace(graph, captions=self.captions, repeats=graph.repeats - self.expected_repeats)

    def distinct_edges(self) -> NDArray[np.bool_]:
        """A mask of the rows to count as edges, so that an edge that is listed from both its ends counts once.

        With `may_list_both_ends`, each pair keeps only the rows of its more frequent direction.
        """
        if not self.may_list_both_ends:
            return np.ones(len(self.ends), bool)
        sources, targets = self.ends.T
        arcs, reverses = packed(sources, targets), packed(targets, sources)
        ordered = np.sort(arcs)
        forth, back = (ordered.searchsorted(each, "right") - ordered.searchsorted(each) for each in (arcs, reverses))
        return (forth > back) | ((forth == back) & (sources <= targets))
