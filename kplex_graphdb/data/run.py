"""A run: the data that every result has if it can be stored and drawn. Each job adds its own, in `jobs/`."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import GraphFacts, NamedGraph
from kplex_graphdb.data.group import DELETED, Group
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import Stage, Stop


@dataclass(frozen=True, slots=True)
class Member:
    index: int
    vertex: int
    name: Any
    caption: Any
    inner_degree: int
    is_anchor: bool

    @property
    def label(self) -> Any:
        return self.name if self.caption is None else self.caption


class Outsider(NamedTuple):
    """A node of a group's fringe: not a member, but linked to many members."""

    label: Any  # its caption, or else its name
    linked_to: list[Any]  # the names of members


class Stored(NamedTuple):
    """What is known of a run only from its properties in the database."""

    name: str
    created_at: str
    compute_millis: int
    searched: GraphFacts
    ranks: list[int]  # of its groups. A user may have deleted some


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    question: Question
    graph: NamedGraph  # the graph that was searched; in a run that was read back, its members as they are now
    groups: list[Group]  # the largest first
    stop: Stop
    stages: Sequence[Stage]
    stored: Stored | None = None  # if it was read back

    @cached_property
    def by_rank(self) -> dict[int, Group]:
        return dict(zip(self.stored.ranks, self.groups, strict=True) if self.stored else enumerate(self.groups, 1))

    @property
    def complete(self) -> bool:
        return self.stop is Stop.FINISHED

    @property
    def size(self) -> int:
        return self.groups[0].size if self.groups else 0

    @cached_property
    def searched(self) -> GraphFacts:
        return self.stored.searched if self.stored else self.graph.facts()

    @property
    def compute_millis(self) -> int:
        return self.stored.compute_millis if self.stored else round(1000 * sum(each.seconds for each in self.stages))

    @property
    def has_evidence(self) -> bool:
        return any(group.evidence for group in self.groups)

    @property
    def knows_links(self) -> bool:
        """False for a run from `query` that was read back: its links are not relationships of the database."""
        return not (self.stored and self.searched.projection and self.searched.projection.query)

    @property
    def lists_missing(self) -> bool:
        """Whether a group's links are shown and stored as those that it lacks. A club may be too sparse for that."""
        return self.question.definition.gaps is not None

    @cached_property
    def sizes(self) -> list[int]:
        """The size of each thing that was found: each group, unless the job finds something else."""
        return [group.size for group in self.groups]

    @property
    def series(self) -> Hashable:
        """A key that is equal for runs whose sizes can be compared across k. None if this one's cannot."""
        return None

    def is_member(self) -> NDArray[np.bool_]:
        """A mask of the vertices that are in anything that was found."""
        return self.is_in_group()

    def is_in_group(self) -> NDArray[np.bool_]:
        is_in_group = np.zeros(self.graph.node_count, bool)
        is_in_group[[v for group in self.groups for v in group.present]] = True
        return is_in_group

    def in_groups(self) -> list[int]:
        """The distinct vertices of all groups."""
        return list(dict.fromkeys(v for group in self.groups for v in group.vertices if v != DELETED))

    def members(self, group: Group, most: int | None = None) -> list[Member]:
        """The group's members with their names, by index. Deleted ones are left out."""
        indexes = [index for index, v in enumerate(group.vertices) if v != DELETED][:most]
        vertices, degrees = [group.vertices[index] for index in indexes], group.adjacency.degrees.tolist()
        columns = indexes, vertices, self.graph.names[vertices].tolist(), self.graph.captions_of(vertices)
        return [
            Member(index, v, name, caption, degrees[index], v in group.anchors)
            for index, v, name, caption in zip(*columns, strict=True)
        ]
