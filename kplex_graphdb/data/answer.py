"""What the solver returns: groups of vertices that have been checked against the graph."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.partition import Partition
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.sharing import Evidence


@dataclass(frozen=True, eq=False)
class CheckedGroup:
    vertices: list[int]  # in ascending order
    adjacency: Csr  # the group's own subgraph, numbered by index in `vertices`
    connected: bool
    evidence: Evidence | None = None  # if `find` found it in a graph from `via`

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def edges(self) -> int:
        return self.adjacency.edges

    @property
    def pairs(self) -> int:
        return math.comb(self.size, 2)

    @property
    def density(self) -> float:
        return round(self.edges / self.pairs, 4) if self.pairs else 1.0


@dataclass(frozen=True)
class Stage:
    """One step of the pipeline, and the size of the graph that remained after it."""

    name: str
    engine: str
    seconds: float
    nodes: int
    edges: int


@dataclass(frozen=True, eq=False)
class Answer:
    graph: NamedGraph
    question: Question
    groups: list[CheckedGroup]  # the largest first
    complete: bool  # whether the search finished: the maximum is proved, or the listing has every group
    upper_bound: int  # on the size of the first group; zero for a listing
    branches: int
    stages: list[Stage]
    anchors: Sequence[int] = ()  # the vertices of `question.containing`
    partition: Partition | None = None  # for communities, whose cores are the groups

    @property
    def size(self) -> int:
        return self.groups[0].size if self.groups else 0


class Sweep(NamedTuple):
    answers: list[Answer]  # for k = 1, 2 and so on
    suggested_k: int
    reason: str  # why that k is suggested
    stop_reason: str  # a sentence on why the sweep stopped at its last k

    def shared_with_last(self) -> list[int | None]:
        """For each k, how many members its group shares with the group for k - 1. None for the first k."""
        groups = [set(answer.groups[0].vertices) for answer in self.answers]
        return [len(group & groups[at - 1]) if at else None for at, group in enumerate(groups)]
