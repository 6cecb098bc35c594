"""The interface through which the solver peels a graph."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.sparse.subgraph import Subgraph

Bounds = NDArray[np.int64]


class Peeler(ABC):
    """Shrinks subgraphs for one question. Each step keeps all groups of q members or more, with their edges."""

    def __init__(self, state: SearchState) -> None:
        self.state = state

    @abstractmethod
    def trim(self, subgraph: Subgraph, q: int) -> Subgraph:
        """A cheap first reduction, which prepares the subgraph for `peel`."""

    def trim_by_seeds(self, subgraph: Subgraph, q: int) -> Subgraph:
        """Like `trim`, but may also drop the vertices that are in no seed's group, if that saves work in `peel`."""
        return self.trim(subgraph, q)

    @abstractmethod
    def peel(self, subgraph: Subgraph, q: int) -> Subgraph:
        """Apply the model's rules until they remove nothing more, or the time is up."""

    @abstractmethod
    def in_search_order(self, subgraph: Subgraph) -> tuple[Subgraph, Bounds]:
        """The subgraph in search order (anchors last), and an upper bound on the groups that start at each seed."""

    def reduce(self, subgraph: Subgraph, q: int) -> Subgraph:
        return self.peel(self.trim_by_seeds(subgraph, q), q)

    def _capped(self, bounds: NDArray[np.integer]) -> Bounds:
        """Cap each seed's bound at the number of vertices from it on, since its groups have no others.

        The anchors get zero. They come last, so a group with any other member has a seed that is not an anchor.
        """
        capped = np.minimum(bounds, np.arange(len(bounds), 0, -1))
        capped[max(len(capped) - len(self.state.anchors), 0) :] = 0
        return capped
