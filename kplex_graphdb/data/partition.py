"""The communities of one graph."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class CommunityFacts(NamedTuple):
    id: int  # numbered from 1, the largest community first
    name: str
    size: int
    edges: int
    conductance: float  # the share of its members' links that leave it
    core_sizes: list[int]


class Overview(NamedTuple):
    """The summary of a partition that is printed, drawn and stored: everything but the members."""

    communities: list[CommunityFacts]
    assigned: float  # the share of nodes with a community
    modularity: float
    little_structure: bool  # whether a random graph with the same degrees divides about as well


@dataclass(frozen=True, eq=False)
class Partition:
    overview: Overview
    community: NDArray[np.int32]  # each vertex's community id, or 0 if it has none
    in_core: NDArray[np.bool_]

    def members(self) -> list[NDArray[np.int64]]:
        """The vertices of each community, in the order of the ids."""
        order = np.argsort(self.community, kind="stable")
        return np.split(order, np.cumsum(np.bincount(self.community, minlength=1)))[1:-1]
