"""A group and a community as the report's script reads them. A pair of members is two positions in `members`."""

from collections.abc import Sequence
from typing import NamedTuple

from kplex_graphdb.data.run import Member, Outsider, RankedGroup
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.show import evidence

MEMBERS_DRAWN = 200
_MOST_MISSING = 20_000
_MOST_SHARED = 200
_FRINGE_DRAWN = 12


class GroupRow(NamedTuple):
    id: int
    size: int
    edges: int
    members: list[int]  # positions in the table of names, the best linked first
    degrees: list[int]
    missing: list[int] | None  # the pairs that are not linked; or, if those are many,
    links: list[int] | None  # the pairs that are, among the drawn members
    community: int | None
    tie: str | None
    singleSource: bool | None
    evidence: tuple[int, list[tuple[str, str, int, list[int]]]] | None  # how many; and kind, caption, others, members
    fringe: tuple[int, list[tuple[str, list[int]]]] | None  # how many; and the closest with the members they link to
    anchors: list[int] | None
    deleted: int | None
    isSplit: bool | None


class CommunityRow(NamedTuple):
    id: int
    name: str
    size: int
    edges: int
    conductance: float
    coreCount: int
    largestCore: int
    members: list[int]  # the drawn ones first
    degrees: list[int]  # empty if the links are not known
    drawn: list[int]  # how many are drawn, and then their linked pairs; empty if none are


def group_row(
    group: RankedGroup, members: Sequence[Member], places: list[int], via: Via | None, fringe: list[Outsider] | None
) -> GroupRow:
    """`members` are those that there is room for, and `places` where their names are."""
    at = {member.index: i for i, member in enumerate(members)}
    is_dense = group.pairs - group.edges <= _MOST_MISSING and all(member.missing is not None for member in members)
    listed, most = (group.missing, len(members)) if is_dense else (group.linked, MEMBERS_DRAWN)
    pairs = [
        end for i, m in enumerate(members[:most]) for j in listed(m) if i < at.get(j, -1) < most for end in (i, at[j])
    ]
    shared = None
    if group.evidence and via:
        nodes = group.evidence.shared
        shared = (
            len(nodes),
            [
                (evidence.kind(n, via), str(n.label), n.degree - len(n.members), [at.get(i, -1) for i in n.members])
                for n in nodes[:_MOST_SHARED]
            ],
        )
    return GroupRow(
        id=group.rank,
        size=group.size,
        edges=group.edges,
        members=places,
        degrees=[member.inner_degree for member in members],
        missing=pairs if is_dense else None,
        links=None if is_dense else pairs,
        community=group.community,
        tie=evidence.tie(group, via) if group.evidence and via else None,
        singleSource=group.single_source,
        evidence=shared,
        fringe=None if fringe is None else (len(fringe), _closest(fringe, members)),
        anchors=[i for i, member in enumerate(members) if member.is_anchor] or None,
        deleted=group.size - len(group.members) or None,
        isSplit=not group.connected or None,
    )


def _closest(fringe: list[Outsider], members: Sequence[Member]) -> list[tuple[str, list[int]]]:
    at = {repr(member.name): i for i, member in enumerate(members[:MEMBERS_DRAWN])}
    return [
        (str(outsider.label), [at[name] for name in map(repr, outsider.linked_to) if name in at])
        for outsider in fringe[:_FRINGE_DRAWN]
    ]
