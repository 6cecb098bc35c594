"""The stored format: the properties of a run, a group and a membership, to and from a `Run`.

docs/schema.md describes them, and the statements in procedures/cypher/store write and read them.
"""

import json
from dataclasses import asdict
from typing import Any, Literal, NotRequired, TypedDict, cast

from kplex_graphdb.data.answer import Stage
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.origin import ElementId
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.run import Member, RankedGroup, Run

SCHEMA_VERSION = 1


class RunProperties(TypedDict, total=False):
    """Of a `KPlexRun`. One that does not apply is absent."""

    name: str
    schemaVersion: int
    createdAt: str
    memberLabel: bool
    mode: Literal["find", "enumerate"]
    model: str
    k: int
    algorithm: str
    minSize: int
    containing: list[Any]
    top: int | Literal["all"]
    overlap: int
    key: str
    show: str
    nodeLabels: list[str]
    relationshipTypes: list[str]
    viaLabels: list[str]
    minShared: int
    maxViaDegree: int
    query: str
    optimal: bool
    complete: bool
    upperBound: int
    groupCount: int
    nodeCount: int
    relationshipCount: int
    computeMillis: int
    stages: str  # JSON


class GroupProperties(TypedDict):
    """Of a `KPlex`."""

    rank: int
    size: int
    edges: int
    density: float
    connected: bool
    optimal: NotRequired[bool]


class MembershipProperties(TypedDict):
    """Of an `IN_KPLEX`."""

    index: int
    innerDegree: int
    anchor: bool
    missing: NotRequired[list[int]]
    linked: NotRequired[list[int]]


class MemberRow(MembershipProperties):
    """A membership as it is read, with its node's elementId, key and caption."""

    id: ElementId
    member: Any
    caption: Any


def _present(**properties: Any) -> Any:
    return {name: value for name, value in properties.items() if value is not None}


def run_properties(run: Run, destination: Destination) -> RunProperties:
    question, projection, is_find = run.question, run.projection or Projection(), run.question.mode == "find"
    return _present(
        name=destination.name,
        schemaVersion=SCHEMA_VERSION,
        memberLabel=None if destination.member_label else False,
        mode=question.mode,
        model=question.model,
        k=question.k,
        algorithm=question.algorithm if is_find else None,
        minSize=question.min_size,
        containing=list(question.containing) or None,
        top=question.top,
        overlap=None if question.top is None else question.overlap or 0,
        key=projection.key,
        show=projection.show,
        nodeLabels=list(projection.node_labels) or None,
        relationshipTypes=list(projection.relationship_types) or None,
        viaLabels=list(projection.via) or None,
        minShared=projection.min_shared,
        maxViaDegree=projection.max_via_degree,
        query=projection.query,
        optimal=run.complete if is_find else None,
        complete=None if is_find else run.complete,
        upperBound=run.upper_bound if is_find else None,
        groupCount=run.group_count,
        nodeCount=run.node_count,
        relationshipCount=run.edge_count,
        computeMillis=run.compute_millis,
        stages=json.dumps([asdict(stage) for stage in run.stages]),
    )


def group_properties(group: RankedGroup) -> GroupProperties:
    return _present(**{name: getattr(group, name) for name in GroupProperties.__annotations__})


def membership_properties(member: Member) -> MembershipProperties:
    return _present(
        index=member.index,
        innerDegree=member.inner_degree,
        anchor=member.is_anchor,
        missing=member.missing,
        linked=member.linked,
    )


def projection_from(stored: RunProperties) -> Projection:
    return Projection(
        node_labels=tuple(stored.get("nodeLabels", ())),
        relationship_types=tuple(stored.get("relationshipTypes", ())),
        key=stored.get("key"),
        show=stored.get("show"),
        via=tuple(stored.get("viaLabels", ())),
        min_shared=stored.get("minShared"),
        max_via_degree=stored.get("maxViaDegree"),
        query=stored.get("query"),
    )


def run_from(stored: RunProperties, groups: list[RankedGroup]) -> Run:
    """The algorithm is left out: nothing shows it, and a later release may store one that this one lacks."""
    question = Question(
        mode=stored["mode"],
        k=stored["k"],
        model=stored["model"],
        min_size=stored.get("minSize"),
        containing=stored.get("containing"),
        top=stored.get("top"),
        overlap=stored.get("overlap"),
    )
    return Run(
        question=question,
        projection=projection_from(stored),
        groups=groups,
        group_count=stored["groupCount"],
        size=groups[0].size if groups else 0,
        complete=stored["optimal"] if question.mode == "find" else stored["complete"],
        upper_bound=stored.get("upperBound", 0),
        node_count=stored["nodeCount"],
        edge_count=stored["relationshipCount"],
        compute_millis=stored["computeMillis"],
        stages=[Stage(**stage) for stage in json.loads(stored.get("stages", "[]"))],
        name=stored["name"],
        created_at=stored["createdAt"],
    )


def group_from(stored: GroupProperties, rows: list[MemberRow]) -> RankedGroup:
    members = [
        Member(
            index=row["index"],
            name=row["member"],
            caption=row["caption"],
            element_id=row["id"],
            inner_degree=row["innerDegree"],
            is_anchor=row["anchor"],
            missing=row.get("missing"),
            linked=row.get("linked"),
        )
        for row in rows
    ]
    return RankedGroup(
        **{name: cast(Any, stored.get(name)) for name in GroupProperties.__annotations__}, members=members
    )
