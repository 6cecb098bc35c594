"""What the solver needs from a way of peeling."""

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
        """A cheap first cut, which leaves the subgraph ready for `peel`."""

    def trim_by_seeds(self, subgraph: Subgraph, q: int) -> Subgraph:
        """As `trim`, and where that saves `peel` work, also drop what no seed can have in its group."""
        return self.trim(subgraph, q)

    @abstractmethod
    def peel(self, subgraph: Subgraph, q: int) -> Subgraph:
        """Apply the model's rules until they remove nothing more, or the time is up."""

    @abstractmethod
    def in_search_order(self, subgraph: Subgraph) -> tuple[Subgraph, Bounds]:
        """The subgraph with the anchors last, and for each seed a bound on the groups that start with it."""

    def reduce(self, subgraph: Subgraph, q: int) -> Subgraph:
        return self.peel(self.trim_by_seeds(subgraph, q), q)

    def _capped(self, bounds: NDArray[np.integer]) -> Bounds:
        """A group has only vertices from its seed on, and an anchor is no seed."""
        capped = np.minimum(bounds, np.arange(len(bounds), 0, -1))
        capped[max(len(capped) - len(self.state.anchors), 0) :] = 0
        return capped
