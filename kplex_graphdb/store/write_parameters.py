"""A run as the parameters of the statements that write it.

The plugin gets them as JSON, and runs the same statements. Released jars read these keys, so they keep their names.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypedDict

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.origin import ElementId
from kplex_graphdb.data.run import Run
from kplex_graphdb.store import schema


class Membership(TypedDict):
    id: ElementId | None
    properties: schema.MembershipProperties


class GroupToAdd(TypedDict):
    properties: schema.GroupProperties
    members: list[Membership]


class MemberToCheck(TypedDict):
    id: ElementId | None
    name: Any
    links: list[ElementId | None]  # the members that it must still have a relationship with


class ProjectionToCheck(TypedDict):
    labels: list[str] | None
    types: list[str] | None
    key: str | None


@dataclass(frozen=True)
class WriteParameters:
    run: schema.RunProperties
    groups: list[GroupToAdd]
    members: list[MemberToCheck]  # each node once
    scope: ProjectionToCheck


def write_parameters(run: Run, destination: Destination) -> WriteParameters:
    properties = schema.run_properties(run, destination)
    groups = [
        GroupToAdd(
            properties=schema.group_properties(group),
            members=[Membership(id=m.element_id, properties=schema.membership_properties(m)) for m in group.members],
        )
        for group in run.groups
    ]
    scope = ProjectionToCheck(
        labels=properties.get("nodeLabels"), types=properties.get("relationshipTypes"), key=properties.get("key")
    )
    is_direct = "viaLabels" not in properties and "query" not in properties  # else an edge is no relationship
    return WriteParameters(properties, groups, list(_members(run, is_direct)), scope)


def _members(run: Run, is_direct: bool) -> Iterator[MemberToCheck]:
    names = {member.element_id: member.name for group in run.groups for member in group.members}
    links: dict[ElementId | None, set[ElementId | None]] = {element_id: set() for element_id in names}
    for group in run.groups if is_direct else []:
        for member in group.members:
            links[member.element_id].update(
                group.members[i].element_id for i in group.linked(member) if i > member.index
            )
    return (MemberToCheck(id=each, name=name, links=list(links[each])) for each, name in names.items())
