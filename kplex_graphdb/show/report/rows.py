"""The row that describes a group to the report's script.

Within a row, a member is identified by its position in `members`. A list of pairs is flat: [a, b, c, d] is two pairs.
"""

from collections.abc import Sequence
from typing import NamedTuple

from kplex_graphdb.data.run import Member, Outsider, Run
from kplex_graphdb.show import evidence

MEMBERS_DRAWN = 200
_MAX_MISSING = 20_000
_MAX_SHARED = 200
_FRINGE_DRAWN = 12


class GroupRow(NamedTuple):
    id: int
    size: int
    edges: int
    members: list[int]  # positions in the table of names: anchors first, then by falling degree
    degrees: list[int]
    missing: list[int] | None  # the pairs that are not linked; None in a club, or if there are too many
    links: list[int] | None  # if `missing` is None: the linked pairs among the drawn members
    community: int | None  # for a core
    tie: str | None
    singleSource: bool | None
    # The number of shared nodes, and for the first ones: (label, caption, non-members that have it, members that do).
    evidence: tuple[int, list[tuple[str, str, int, list[int]]]] | None
    # The number of close outsiders, and for the closest ones: (name, the members that it is linked to).
    fringe: tuple[int, list[tuple[str, list[int]]]] | None
    anchors: list[int] | None
    deleted: int | None
    isSplit: bool | None


def group_row(
    run: Run, rank: int, members: Sequence[Member], places: list[int], fringe: list[Outsider] | None
) -> GroupRow:
    """`members` are the members that fit in the page, and `places` are their positions in the table of names."""
    group, via, at = run.by_rank[rank], run.searched.via, {member.index: i for i, member in enumerate(members)}
    is_dense = group.pairs - group.edges <= _MAX_MISSING and run.lists_missing
    listed, most = (group.missing, len(members)) if is_dense else (group.linked, MEMBERS_DRAWN)
    pairs = [
        end
        for i, m in enumerate(members[:most])
        for j in listed(m.index)
        if i < at.get(j, -1) < most
        for end in (i, at[j])
    ]
    shared = [
        (evidence.kind(n, via), str(n.label), n.degree - len(n.members), [at.get(i, -1) for i in n.members])
        for n in group.shared[:_MAX_SHARED]
        if via
    ]
    return GroupRow(
        id=rank,
        size=group.size,
        edges=group.edges,
        members=places,
        degrees=[member.inner_degree for member in members],
        missing=pairs if is_dense else None,
        links=None if is_dense else pairs,
        community=None,
        tie=evidence.summary(group, via) if group.evidence and via else None,
        singleSource=group.single_source,
        evidence=(len(group.shared), shared) if group.evidence and via else None,
        fringe=None if fringe is None else (len(fringe), _closest(fringe, members)),
        anchors=[i for i, member in enumerate(members) if member.is_anchor] or None,
        deleted=group.size - len(group.present) or None,
        isSplit=not group.connected or None,
    )


def _closest(fringe: list[Outsider], members: Sequence[Member]) -> list[tuple[str, list[int]]]:
    at = {repr(member.name): i for i, member in enumerate(members[:MEMBERS_DRAWN])}
    return [
        (str(outsider.label), [at[name] for name in map(repr, outsider.linked_to) if name in at])
        for outsider in fringe[:_FRINGE_DRAWN]
    ]
