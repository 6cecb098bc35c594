"""The members of a run's groups or communities, and the links among them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.run import RankedGroup


@dataclass(frozen=True, eq=False)
class MemberGraph:
    """The subgraph of all members. A member's vertex is its position in the lists below."""

    identities: list[Hashable]  # each member's `Member.identity`
    names: list[Any]
    captions: list[Any] | None
    community: NDArray[np.int32] | None  # each member's community id, in a run of communities
    links: NDArray[np.uint32] | None  # pairs of vertices; None for a stored run from --query, whose links are unknown

    def label(self, v: int) -> Any:
        return self.names[v] if self.captions is None or self.captions[v] is None else self.captions[v]

    def vertices_of(self, group: RankedGroup) -> list[int]:
        return [self._vertex[member.identity] for member in group.members]

    @cached_property
    def _vertex(self) -> dict[Hashable, int]:
        return {identity: v for v, identity in enumerate(self.identities)}


def member_graph_of(answer: Answer) -> MemberGraph:
    graph, partition = answer.graph, answer.partition
    is_member = partition.community > 0 if partition else np.zeros(graph.node_count, bool)
    for group in answer.groups:
        is_member[group.vertices] = True
    members, place = np.flatnonzero(is_member), np.cumsum(is_member, dtype=np.uint32) - np.uint32(1)
    sources = np.repeat(place[members], graph.adjacency.degrees[members])
    targets = graph.adjacency.neighbours[np.repeat(is_member, graph.adjacency.degrees)]
    once = is_member[targets] & (sources < place[targets])
    names = graph.names[members].tolist()
    return MemberGraph(
        identities=graph.element_ids_of(members) if graph.origin else names,
        names=names,
        captions=None if graph.captions is None else graph.captions_of(members),
        community=partition.community[members] if partition else None,
        links=np.column_stack([sources[once], place[targets[once]]]),
    )
