"""A result in the stored format: the parameters for the statements in procedures/cypher/store."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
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


def stored_form(result: Result, name: str) -> StoredForm:
    origin: Origin | None = result._graph._origin
    if origin is None:
        raise InputError("Only a graph from `project` can be written back. Load the file into Neo4j first.")
    if result.size > MAX_GROUP_SIZE:
        raise InputError(f"A group of {result.size:,} is too large to store; the limit is {MAX_GROUP_SIZE:,}.")
    projection = origin.projection
    scope = {
        "labels": list(projection.node_labels) or None,
        "types": list(projection.relationship_types) or None,
        "key": projection.key,
    }
    groups = [_group(result, origin, rank, group) for rank, group in enumerate(result.groups, 1)]
    return StoredForm(_run(result, origin, name), groups, list(_members(result, origin)), scope)


def _run(result: Result, origin: Origin, name: str) -> Properties:
    question, projection = result._question, origin.projection
    properties = {
        "name": name,
        "schemaVersion": SCHEMA_VERSION,
        "mode": "find",
        "model": result.model,
        "k": question.k,
        "algorithm": "kpex",
        "minSize": question.min_size,
        "key": projection.key,
        "show": projection.show,
        "nodeLabels": list(projection.node_labels) or None,
        "relationshipTypes": list(projection.relationship_types) or None,
        "optimal": result.optimal,
        "upperBound": result.upper_bound,
        "groupCount": len(result.groups),
        "nodeCount": result._graph.node_count,
        "relationshipCount": result._graph.edge_count,
        "computeMillis": round(1000 * sum(stage.seconds for stage in result.stages)),
        "stages": json.dumps([asdict(stage) for stage in result.stages]),
    }
    return {key: value for key, value in properties.items() if value is not None}


def _group(result: Result, origin: Origin, rank: int, group: Group) -> Properties:
    members = [
        {
            "id": origin.element_ids[vertex],
            "properties": {
                "index": index,
                "innerDegree": len(group._linked[index]),
                "missing": group._missing(index),
                "anchor": False,
            },
        }
        for index, vertex in enumerate(group._vertices)
    ]
    properties = {name: getattr(group, name) for name in ("size", "edges", "density", "connected")}
    return {"properties": properties | {"rank": rank, "optimal": result.optimal}, "members": members}


def _members(result: Result, origin: Origin) -> Iterator[Properties]:
    links: dict[int, set[int]] = {}
    for group in result.groups:
        for index, vertex in enumerate(group._vertices):
            links.setdefault(vertex, set()).update(group._vertices[i] for i in group._linked[index] if i > index)
    for vertex, others in links.items():
        ids = [origin.element_ids[other] for other in others]
        yield {"id": origin.element_ids[vertex], "name": result._graph._names[vertex], "links": ids}
