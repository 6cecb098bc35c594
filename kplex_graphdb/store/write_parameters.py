"""Converting a run to the parameters of the Cypher statements that store it.

The plugin receives the parameters as JSON and runs the same statements. Released jars read these keys, so do not rename
them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypedDict

from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import NO_FILTERS
from kplex_graphdb.data.origin import ElementId
from kplex_graphdb.data.run import Run
from kplex_graphdb.store import schema

MAX_LINKS = 20_000  # the most links that one statement checks
_MEMBERS_AT_ONCE = 500


class Membership(TypedDict):
    id: ElementId | None
    properties: schema.MembershipProperties


class GroupToAdd(TypedDict):
    properties: schema.GroupProperties
    members: list[Membership]


class EvidenceToAdd(TypedDict):
    rank: int
    id: str  # of the shared node
    properties: schema.EvidenceProperties


class CommunityMembers(TypedDict):
    """A batch of the members of one community."""

    community: int
    ids: list[ElementId]
    names: list[Any]


class CoreToAdd(TypedDict):
    rank: int
    community: int


class MemberToCheck(TypedDict):
    id: ElementId | None
    name: Any
    links: list[ElementId | None]  # the members, or the shared nodes, that it must still have a relationship with


class ProjectionToCheck(TypedDict):
    labels: list[str] | None
    types: list[str] | None
    key: str | None
    conditions: list[list[str]]
    mutual: bool
    minRels: int


@dataclass(frozen=True)
class WriteParameters:
    run: schema.RunProperties
    groups: list[GroupToAdd]
    evidence: list[EvidenceToAdd]
    members: list[MemberToCheck]  # a member with more than MAX_LINKS links is split over several entries
    scope: ProjectionToCheck
    communities: list[schema.CommunityProperties]
    cores: list[CoreToAdd]
    community_members: list[CommunityMembers]


def write_parameters(run: Run, destination: Destination, members: list[CommunityMembers]) -> WriteParameters:
    properties = schema.run_properties(run, destination)
    groups = [
        GroupToAdd(
            properties=schema.group_properties(group),
            members=[Membership(id=m.element_id, properties=schema.membership_properties(m)) for m in group.members],
        )
        for group in run.groups
    ]
    evidence = [
        EvidenceToAdd(rank=group.rank, id=node.node, properties={"members": list(node.members), "degree": node.degree})
        for group in run.groups
        for node in (group.evidence.shared if group.evidence else ())
    ]
    filters = run.projection.filters if run.projection else NO_FILTERS
    scope = ProjectionToCheck(
        labels=properties.get("nodeLabels"),
        types=properties.get("relationshipTypes"),
        key=properties.get("key"),
        conditions=schema.parsed_conditions(filters),
        mutual=filters.mutual,
        minRels=filters.min_rels or 1,
    )
    is_direct = "viaLabels" not in properties and "query" not in properties  # else links are not relationships
    communities = list(map(schema.community_properties, run.overview.communities if run.overview else ()))
    cores = [CoreToAdd(rank=group.rank, community=group.community) for group in run.groups if group.community]
    return WriteParameters(
        properties, groups, evidence, list(_members(run, is_direct)), scope, communities, cores, members
    )


def community_members(answer: Answer) -> Iterator[CommunityMembers]:
    for number, vertices in enumerate(answer.partition.members() if answer.partition else (), 1):
        for at in range(0, len(vertices), _MEMBERS_AT_ONCE):
            some = vertices[at : at + _MEMBERS_AT_ONCE]
            ids = answer.graph.element_ids_of(some)
            yield CommunityMembers(community=number, ids=ids, names=answer.graph.names[some].tolist())


def _members(run: Run, is_direct: bool) -> Iterator[MemberToCheck]:
    names = {member.element_id: member.name for group in run.groups for member in group.members}
    links: dict[ElementId | None, set[ElementId | None]] = {element_id: set() for element_id in names}
    for group in run.groups if is_direct else []:
        for member in group.members:
            links[member.element_id].update(
                group.members[i].element_id for i in group.linked(member) if i > member.index
            )
    for group in run.groups:
        for node in group.evidence.shared if group.evidence else ():
            for index in node.members:
                links[group.members[index].element_id].add(node.node)
    for each, name in names.items():
        own = list(links[each])
        for at in range(0, len(own) or 1, MAX_LINKS):
            yield MemberToCheck(id=each, name=name, links=own[at : at + MAX_LINKS])
