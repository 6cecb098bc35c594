"""The stored format: converting a `Run` to and from the properties of runs, groups, memberships and evidence.

docs/schema.md describes the properties, and the statements in procedures/cypher/store write and read them.
"""

import itertools
import json
from collections import defaultdict
from dataclasses import asdict
from typing import Any, Literal, NotRequired, TypedDict, cast

from kplex_graphdb.data.answer import Stage
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters, Tally
from kplex_graphdb.data.origin import ElementId
from kplex_graphdb.data.partition import CommunityFacts, Overview
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.run import Member, RankedGroup, Run, Totals, totals_of
from kplex_graphdb.data.sharing import Evidence, SharedNode, Via
from kplex_graphdb.read.filters.ranges import ranges_of

FORMATS = (1, 2)  # a run is stored in the oldest format that can hold it, so that more releases can open it
_COPIED_FIELDS = ("rank", "size", "edges", "density", "connected", "optimal")  # group fields stored unchanged


class RunProperties(TypedDict, total=False):
    """The properties of a `KPlexRun` node. A property that does not apply is absent."""

    name: str
    schemaVersion: int
    createdAt: str
    memberLabel: bool
    mode: Literal["find", "enumerate", "communities"]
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
    projectedNodeCount: int
    relationshipCount: int
    computeMillis: int
    stages: str  # JSON
    skippedCount: int
    skipped: str  # JSON
    nodeWhere: list[str]
    relWhere: list[str]
    mutual: bool
    minRels: int
    filters: str  # JSON
    writeProperty: str
    propertyPending: bool
    resolution: float
    assigned: float
    modularity: float
    littleStructure: bool
    communityCount: int
    # and condition1, condition2 and so on


class GroupProperties(TypedDict):
    """The properties of a `KPlex` node."""

    rank: int
    size: int
    edges: int
    density: float
    connected: bool
    optimal: NotRequired[bool]
    singleSource: NotRequired[bool]
    communityId: NotRequired[int]  # not stored: it is read from `CORE_OF`


class CommunityProperties(TypedDict):
    """The properties of a `KPlexCommunity` node."""

    id: int
    name: str
    size: int
    edges: int
    conductance: float


class MembershipProperties(TypedDict):
    """The properties of an `IN_KPLEX` relationship."""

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


class EvidenceProperties(TypedDict):
    """The properties of a `KPLEX_EVIDENCE` relationship."""

    members: list[int]
    degree: int


class EvidenceRow(EvidenceProperties):
    """A piece of evidence as it is read, with its shared node's elementId and current labels and caption."""

    node: str
    labels: list[str]
    caption: Any


def _present(**properties: Any) -> Any:
    return {name: value for name, value in properties.items() if value is not None}


def run_properties(run: Run, destination: Destination) -> RunProperties:
    question, projection, is_find = run.question, run.projection or Projection(), run.question.mode == "find"
    filters, via, overview = projection.filters, run.via, run.overview
    return _present(
        name=destination.name,
        schemaVersion=2 if filters or destination.property or overview else 1,
        memberLabel=None if destination.member_label and not overview else False,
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
        projectedNodeCount=run.projected_nodes,
        relationshipCount=run.edge_count,
        computeMillis=run.compute_millis,
        stages=json.dumps([asdict(stage) for stage in run.stages]),
        skippedCount=via and via.skipped_count,
        skipped=via and json.dumps([node.as_json() for node in via.skipped]),
        nodeWhere=filters.as_given("node_where"),
        relWhere=filters.as_given("rel_where"),
        mutual=filters.as_given("mutual"),
        minRels=filters.min_rels,
        filters=json.dumps([tally._asdict() for tally in run.tallies]) if filters else None,
        writeProperty=destination.property,
        propertyPending=True if destination.property and run.groups else None,
        resolution=question.resolution,
        assigned=overview and overview.assigned,
        modularity=overview and overview.modularity,
        littleStructure=overview and overview.little_structure,
        communityCount=overview and len(overview.communities),
        **{f"condition{number}": parsed for number, parsed in enumerate(parsed_conditions(filters), 1)},
    )


def parsed_conditions(filters: Filters) -> list[list[str]]:
    """The filter conditions in the form that the .cypher files read.

    Each is a flat list: "node" or "relationship", the property, the Cypher operator, and then the type, low and high of
    each `Range`.
    """
    return [
        [tested, each.property, each.operator.replace("!=", "<>"), *itertools.chain(*ranges_of(each))]
        for tested, conditions in (("node", filters.node_where), ("relationship", filters.rel_where))
        for each in conditions
    ]


def group_properties(group: RankedGroup) -> GroupProperties:
    return _present(**{name: getattr(group, name) for name in _COPIED_FIELDS}, singleSource=group.single_source)


def community_properties(community: CommunityFacts) -> CommunityProperties:
    return _present(**{name: getattr(community, name) for name in CommunityProperties.__annotations__})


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
        filters=Filters(
            node_where=cast(Any, stored.get("nodeWhere")),
            rel_where=cast(Any, stored.get("relWhere")),
            mutual=stored.get("mutual", False),
            min_rels=stored.get("minRels"),
        ),
    )


def run_from(stored: RunProperties, groups: list[RankedGroup], communities: list[CommunityProperties]) -> Run:
    """Build a `Run` from its stored form.

    The algorithm is left out: no output shows it, and a later release may store one that this release does not know.
    """
    question = Question(
        mode=stored["mode"],
        k=stored["k"],
        model=stored["model"],
        min_size=stored.get("minSize"),
        containing=stored.get("containing"),
        top=stored.get("top"),
        overlap=stored.get("overlap"),
        resolution=stored.get("resolution"),
    )
    overview = _overview_from(stored, groups, communities) if question.mode == "communities" else None
    return Run(
        question=question,
        projection=projection_from(stored),
        groups=groups,
        group_count=stored["groupCount"],
        totals=_totals(question, overview, groups),
        size=groups[0].size if groups else 0,
        complete=stored["optimal"] if question.mode == "find" else stored["complete"],
        upper_bound=stored.get("upperBound", 0),
        node_count=stored["nodeCount"],
        edge_count=stored["relationshipCount"],
        compute_millis=stored["computeMillis"],
        stages=[Stage(**stage) for stage in json.loads(stored.get("stages", "[]"))],
        tallies=[Tally(*map(tally.get, Tally._fields)) for tally in json.loads(stored.get("filters", "[]"))],
        via=_via_from(stored) if "viaLabels" in stored else None,
        overview=overview,
        is_partial="projectedNodeCount" in stored or "containing" in stored,
        projected_nodes=stored.get("projectedNodeCount"),
        name=stored["name"],
        created_at=stored["createdAt"],
    )


def _totals(question: Question, overview: Overview | None, groups: list[RankedGroup]) -> Totals:
    """The totals at the time of the search, which include members that have since been deleted.

    If groups may overlap, deleted members are not counted as covered, because one node could be counted twice.
    """
    totals = totals_of(overview, groups, (member.identity for group in groups for member in group.members))
    deleted = 0 if overview else sum(group.size - len(group.members) for group in groups)
    are_disjoint = question.mode == "find" and not question.overlap and not question.containing
    return totals._replace(covered=totals.covered + deleted * are_disjoint, deleted=deleted)


def _overview_from(stored: RunProperties, cores: list[RankedGroup], communities: list[CommunityProperties]) -> Overview:
    sizes = defaultdict(list)
    for core in cores:
        sizes[core.community].append(core.size)
    facts = [CommunityFacts(**each, core_sizes=sizes[each["id"]]) for each in communities]
    return Overview(facts, stored["assigned"], stored["modularity"], stored.get("littleStructure", False))


def _via_from(stored: RunProperties) -> Via:
    return Via(
        node_noun=projection_from(stored).sole_label,
        labels=stored["viaLabels"],
        min_shared=stored["minShared"],
        max_degree=stored["maxViaDegree"],
        skipped=[SharedNode(**node) for node in json.loads(stored.get("skipped", "[]"))],
        skipped_count=stored.get("skippedCount"),
    )


def evidence_from(stored: GroupProperties, rows: list[EvidenceRow]) -> Evidence | None:
    shared = (
        SharedNode(row["node"], sorted(row["labels"]), row["caption"], row["degree"], row["members"]) for row in rows
    )
    return (
        Evidence(sorted(shared, key=SharedNode.sort_key), stored["singleSource"]) if "singleSource" in stored else None
    )


def group_from(stored: GroupProperties, rows: list[MemberRow], evidence: list[EvidenceRow]) -> RankedGroup:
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
        **{name: cast(Any, stored.get(name)) for name in _COPIED_FIELDS},
        members=members,
        evidence=evidence_from(stored, evidence),
        community=stored.get("communityId"),
    )
