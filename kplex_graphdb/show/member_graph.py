"""The members of a run's groups or communities, and the links among them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.run import Run


class Attribute(NamedTuple):
    type: str  # as GraphML names it
    values: Sequence[Any]  # for each member


class MemberGraph:
    """The subgraph of all members. A member's place is its position in the lists below."""

    def __init__(self, run: Run) -> None:
        graph, is_member = run.graph, run.is_member()
        self.vertices, self.place = np.flatnonzero(is_member), np.cumsum(is_member, dtype=np.uint32) - np.uint32(1)
        self.names: list[Any] = graph.names[self.vertices].tolist()
        self.captions = None if graph.captions is None else graph.captions_of(self.vertices)
        self.links: NDArray[np.uint32] | None = None  # pairs of places
        if run.knows_links:
            sources = np.repeat(self.place[self.vertices], graph.adjacency.degrees[self.vertices])
            targets = graph.adjacency.neighbours[np.repeat(is_member, graph.adjacency.degrees)]
            once = is_member[targets] & (sources < self.place[targets])
            self.links = np.column_stack([sources[once], self.place[targets[once]]])

    def label(self, place: int) -> Any:
        return self.names[place] if self.captions is None or self.captions[place] is None else self.captions[place]

    def places(self, vertices: list[int]) -> list[int]:
        return self.place[vertices].tolist()


def ranks_of_members(run: Run, members: MemberGraph) -> list[list[int]]:
    """For each member, the ranks of its groups."""
    ranks: list[list[int]] = [[] for _ in members.names]
    for rank, group in run.by_rank.items():
        for place in members.places(group.present):
            ranks[place].append(rank)
    return ranks
