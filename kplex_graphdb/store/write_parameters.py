"""The stored form of a run: the parameters of the statements that store it. docs/schema.md describes the properties.

The plugin receives it as JSON. Released jars read all of its keys, so do not rename or drop any.
"""

import itertools
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.group import Group
from kplex_graphdb.data.run import Run
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.filters.ranges import ranges_of

StoredForm = dict[str, Any]

MAX_LINKS = 20_000  # the most links that one statement checks
MAX_GROUP_SIZE = 10_000  # each member stores the members that it is not linked to, so storage can be quadratic


def require_writable(graph: NamedGraph) -> None:
    if graph.origin is None:
        raise InputError("Only a graph from `project` can be written back. Load the file into Neo4j first.")
    if graph.origin.empty_with_unknown_names:
        raise InputError(
            "The query gave no edges, and it names a label, type or property that the database does not have. "
            "Nothing was written, so any run of that name is kept. Check the query's spelling."
        )


def stored_form(
    run: Run, destination: Destination, of_run: Mapping[str, Any], of_groups: Mapping[str, Any]
) -> StoredForm:
    """`of_run` and `of_groups` are the job's own properties. The job may then add its own lists of rows."""
    require_writable(run.graph)
    if run.size > MAX_GROUP_SIZE:
        raise InputError(f"A group of {run.size:,} is too large to store; the limit is {MAX_GROUP_SIZE:,}.")
    properties, vertices = _present(_run_properties(run, destination) | dict(of_run)), run.in_groups()
    ids = dict(zip(vertices, run.graph.element_ids_of(vertices), strict=True))
    return {
        "run": properties,
        "groups": [_group(run, rank, ids, of_groups) for rank in run.by_rank],
        "evidence": [
            {"rank": rank, "id": node.node, "properties": {"members": list(node.members), "degree": node.degree}}
            for rank, group in run.by_rank.items()
            for node in group.shared
        ],
        "members": list(_members(run, ids, is_direct=not {"viaLabels", "query"} & properties.keys())),
        "communities": [],
        "cores": [],
        "community_members": [],
        "scope": {  # only released jars read this
            "labels": properties.get("nodeLabels"),
            "types": properties.get("relationshipTypes"),
            "key": properties.get("key"),
            "conditions": [value for name, value in properties.items() if name.startswith("condition")],
            "mutual": properties.get("mutual", False),
            "minRels": properties.get("minRels", 1),
        },
    }


def _present(properties: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in properties.items() if value is not None}


def _run_properties(run: Run, destination: Destination) -> dict[str, Any]:
    searched, projection, via = run.searched, run.searched.projection, run.searched.via
    assert projection is not None
    options = [pair for each in (run.question, projection, destination) for pair in each.to_store()]
    return {
        **{declared.stored_as: value for declared, value in options},
        # The oldest format that can hold the run, so that more releases can open it.
        "schemaVersion": max(run.question.stored_in, *(declared.stored_in for declared, _ in options)),
        "mode": run.question.job,
        "model": run.question.model,
        "groupCount": len(run.groups),
        "nodeCount": searched.node_count,
        "projectedNodeCount": searched.projected_nodes,
        "relationshipCount": searched.edge_count,
        "computeMillis": run.compute_millis,
        "stages": json.dumps([asdict(stage) for stage in run.stages]),
        "skippedCount": via and via.skipped_count,
        "skipped": via and json.dumps([node.as_json() for node in via.skipped]),
        "filters": json.dumps([tally._asdict() for tally in searched.tallies]) if projection.filters else None,
        "propertyPending": True if destination.property and run.groups else None,
        **{f"condition{number}": parsed for number, parsed in enumerate(_conditions(projection.filters), 1)},
    }


def _conditions(filters: Filters) -> list[list[str]]:
    """The conditions in the form that parts/conditions.cypher reads."""
    return [
        [tested, each.property, each.cypher_operator(), *itertools.chain(*ranges_of(each))]
        for tested, conditions in (("node", filters.node_where), ("relationship", filters.rel_where))
        for each in conditions
    ]


def _group(run: Run, rank: int, ids: Mapping[int, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    group, is_dense = run.by_rank[rank], run.lists_missing
    properties = {name: getattr(group, name) for name in ("size", "edges", "density", "connected")}
    properties = _present({"rank": rank, **properties, "singleSource": group.single_source, **own})
    members = [{"id": ids[v], "properties": _membership(group, at, is_dense)} for at, v in enumerate(group.vertices)]
    return {"properties": properties, "members": members}


def _membership(group: Group, index: int, lists_missing: bool) -> dict[str, Any]:
    listed = group.missing(index) if lists_missing else group.linked(index)
    return {
        "index": index,
        "innerDegree": group.size - 1 - len(listed) if lists_missing else len(listed),
        "anchor": group.vertices[index] in group.anchors,
        "missing" if lists_missing else "linked": listed,
    }


def _members(run: Run, ids: Mapping[int, Any], is_direct: bool) -> Iterator[dict[str, Any]]:
    """Each member with the members, or the shared nodes, that it must still have a relationship with."""
    links: dict[int, set[Any]] = {v: set() for v in ids}
    for group in run.groups:
        own = [ids[v] for v in group.vertices]
        for index, v in enumerate(group.vertices if is_direct else ()):  # otherwise links are not relationships
            links[v].update(own[other] for other in group.linked(index) if other > index)
        for node in group.shared:
            for index in node.members:
                links[group.vertices[index]].add(node.node)
    for v, name in zip(ids, run.graph.names[list(ids)].tolist(), strict=True):
        listed = list(links[v])
        for at in range(0, len(listed) or 1, MAX_LINKS):
            yield {"id": ids[v], "name": name, "links": listed[at : at + MAX_LINKS]}
