"""A result in the stored format: the parameters for the statements in procedures/cypher/store."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.database.projection import Origin
from kplex_graphdb.errors import InputError
from kplex_graphdb.result import Group, Result

SCHEMA_VERSION = 1
MAX_GROUP_SIZE = 10_000  # each member lists those that it misses, so a group's size is stored squared

Properties = dict[str, Any]


@dataclass(frozen=True)
class StoredForm:
    run: Properties
    groups: list[Properties]
    members: list[Properties]  # each node once, with the links that must still be there
    scope: Properties  # what makes a node or a relationship part of the projection


def stored_form(result: Result, name: str, member_label: bool = True) -> StoredForm:
    origin: Origin | None = result._graph._origin
    if origin is None:
        raise InputError("Only a graph from `project` can be written back. Load the file into Neo4j first.")
    origin.require_writable()
    if result.size > MAX_GROUP_SIZE:
        raise InputError(f"A group of {result.size:,} is too large to store; the limit is {MAX_GROUP_SIZE:,}.")
    projection = origin.projection
    stored = projection.as_stored()
    scope = {"labels": stored["nodeLabels"], "types": stored["relationshipTypes"], "key": projection.key}
    run = result._as_run()
    groups = [_group(origin, *pair) for pair in zip(result.groups, run.pop("groups"), strict=True)]
    run |= stored | {"name": name, "schemaVersion": SCHEMA_VERSION, "stages": json.dumps(run["stages"])}
    run["memberLabel"] = None if member_label else False
    del run["size"]  # the first group has it
    if anchors := run.get("containing"):  # as the graph has them: a list in Neo4j holds one type
        run["containing"] = [name for name in result._graph.nodes() if name in anchors]
    properties = {key: value for key, value in run.items() if value is not None}
    return StoredForm(properties, groups, list(_members(result, origin)), scope)


def _group(origin: Origin, group: Group, stored: Properties) -> Properties:
    members = []
    for vertex, membership in zip(group._vertices, stored.pop("members"), strict=True):
        del membership["member"], membership["caption"]  # the node has them
        members.append({"id": origin.element_ids[vertex], "properties": membership})
    return {"properties": stored, "members": members}


def _members(result: Result, origin: Origin) -> Iterator[Properties]:
    links: dict[int, set[int]] = {}
    direct = not origin.projection.via and origin.projection.query is None  # else no relationship is a link
    for group in result.groups:
        for index, vertex in enumerate(group._vertices):
            links.setdefault(vertex, set()).update(
                group._vertices[i] for i in group._linked.row(index).tolist() if i > index
            )
    for vertex, others in links.items():
        ids = [origin.element_ids[other] for other in others if direct]
        yield {"id": origin.element_ids[vertex], "name": result._graph._names[vertex], "links": ids}
