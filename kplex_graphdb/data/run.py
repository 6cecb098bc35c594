"""A run: a result that refers to its members by name and needs no graph. Runs are stored, printed and drawn."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from kplex_graphdb.data.answer import Answer, CheckedGroup, Stage
from kplex_graphdb.data.filters import Tally
from kplex_graphdb.data.origin import ElementId
from kplex_graphdb.data.partition import Overview
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.sharing import Evidence, Via


@dataclass(frozen=True, slots=True)
class Member:
    """One member of a group.

    `missing` has the indexes of the other members that it is not linked to. In a club, which may be sparse, `missing`
    is None and `linked` has the indexes of the members that it is linked to.
    """

    index: int
    name: Any
    caption: Any
    element_id: ElementId | None
    inner_degree: int
    is_anchor: bool
    missing: list[int] | None
    linked: list[int] | None

    @property
    def identity(self) -> Hashable:
        """What identifies the member: its element id if it has one, since a key may change, or else its name."""
        return self.name if self.element_id is None else self.element_id

    @property
    def label(self) -> Any:
        return self.shown_name if self.caption is None else self.caption

    @property
    def shown_name(self) -> Any:
        """The name, or the element id if the node has lost its key property since the run was stored."""
        return self.element_id if self.name is None else self.name


class Outsider(NamedTuple):
    """A node of a group's fringe: not a member, but linked to many members."""

    name: Any
    caption: Any
    linked_to: list[Any]  # the names of members

    @property
    def label(self) -> Any:
        return self.name if self.caption is None else self.caption


@dataclass(frozen=True)
class RankedGroup:
    rank: int
    size: int
    edges: int
    density: float
    connected: bool
    optimal: bool | None  # None in a listing
    members: list[Member]  # fewer than `size` if some were left out, or have been deleted from the database
    evidence: Evidence | None = None
    community: int | None = None  # the id of the community that this group is a core of

    @property
    def pairs(self) -> int:
        return self.size * (self.size - 1) // 2

    @property
    def single_source(self) -> bool | None:
        return self.evidence and self.evidence.single_source

    def missing(self, member: Member) -> list[int]:
        return _others(self.size, member.index, member.linked or []) if member.missing is None else member.missing

    def linked(self, member: Member) -> list[int]:
        return _others(self.size, member.index, member.missing or []) if member.linked is None else member.linked


class Totals(NamedTuple):
    """Totals over all of a run's groups, or over its communities."""

    sizes: list[int]
    covered: int  # how many distinct nodes are members
    single_sources: int = 0
    deleted: int = 0  # in a stored run, how many memberships belong to nodes that have been deleted


@dataclass(frozen=True)
class Run:
    question: Question
    projection: Projection | None  # None for a graph that did not come from a database
    groups: list[RankedGroup]  # may hold fewer than `group_count`
    group_count: int
    totals: Totals
    size: int  # of the first group
    complete: bool  # as in `Answer`
    upper_bound: int
    node_count: int
    edge_count: int
    compute_millis: int
    stages: list[Stage]
    tallies: Sequence[Tally] = ()
    via: Via | None = None
    overview: Overview | None = None  # for communities, whose cores are the groups
    is_partial: bool = False  # whether it is known that only a part of the projection was pulled,
    projected_nodes: int | None = None  # and if so, the nodes of the whole projection, if they were counted
    name: str | None = None
    created_at: str | None = None  # if it was read from the database

    @property
    def all_nodes(self) -> int | None:
        return self.projected_nodes if self.is_partial else self.node_count


def totals_of(
    overview: Overview | None, groups: Sequence[CheckedGroup | RankedGroup], members: Iterable[Hashable]
) -> Totals:
    if overview:
        sizes = [community.size for community in overview.communities]
        return Totals(sizes, sum(sizes))
    single_sources = sum(group.evidence.single_source for group in groups if group.evidence)
    return Totals([group.size for group in groups], len(set(members)), single_sources)


def run_of(answer: Answer, ranks: Iterable[int] | None = None, most_members: int | None = None) -> Run:
    """Convert an answer to a run. `ranks` selects groups (all by default), and `most_members` truncates each."""
    graph, overview = answer.graph, answer.partition.overview if answer.partition else None
    ranks = range(1, len(answer.groups) + 1) if ranks is None else ranks
    return Run(
        question=answer.question,
        projection=graph.origin.projection if graph.origin else None,
        groups=[_ranked(answer, rank, answer.groups[rank - 1], most_members) for rank in ranks],
        group_count=len(answer.groups),
        totals=totals_of(overview, answer.groups, (v for group in answer.groups for v in group.vertices)),
        size=answer.size,
        complete=answer.complete,
        upper_bound=answer.upper_bound,
        node_count=graph.node_count,
        edge_count=graph.edge_count,
        compute_millis=round(1000 * sum(stage.seconds for stage in answer.stages)),
        stages=answer.stages,
        tallies=graph.tallies,
        via=graph.sharing.via if graph.sharing else None,
        overview=overview,
        is_partial=graph.scope is not None,
        projected_nodes=graph.origin.projected_nodes if graph.origin and graph.scope else None,
    )


def _ranked(answer: Answer, rank: int, group: CheckedGroup, most_members: int | None) -> RankedGroup:
    graph, vertices, members = answer.graph, group.vertices[:most_members], []
    dense = answer.question.definition.gaps is not None  # few edges are missing, so those are listed
    columns = graph.names[vertices].tolist(), graph.captions_of(vertices), graph.element_ids_of(vertices)
    for index, (v, name, caption, element_id) in enumerate(zip(vertices, *columns, strict=True)):
        linked = group.adjacency.row(index).tolist()
        member = Member(
            index=index,
            name=name,
            caption=caption,
            element_id=element_id,
            inner_degree=len(linked),
            is_anchor=v in answer.anchors,
            missing=_others(group.size, index, linked) if dense else None,
            linked=None if dense else linked,
        )
        members.append(member)
    # Groups after the first are included only once they are proved, so the first group decides for all.
    optimal = answer.upper_bound == answer.size if answer.question.mode == "find" else None
    community = int(answer.partition.community[group.vertices[0]]) if answer.partition else None
    return RankedGroup(
        rank, group.size, group.edges, group.density, group.connected, optimal, members, group.evidence, community
    )


def _others(size: int, index: int, listed: list[int]) -> list[int]:
    return sorted(set(range(size)).difference(listed, [index]))
