"""Packs a section into the compact JSON that the report's script draws, within a budget of bytes.

Each name is stored once, as plain text. If not everything fits, groups take priority over joins (the lines of the map),
and a community's members take priority over its picture.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.member_graph import MemberGraph
from kplex_graphdb.data.partition import Overview
from kplex_graphdb.show import evidence
from kplex_graphdb.show.report import joins
from kplex_graphdb.show.report.rows import MEMBERS_DRAWN, CommunityRow, GroupRow, group_row
from kplex_graphdb.show.report.sections import MAX_FRINGES, Section, by_importance

MAX_MARKS = 20_000  # the most groups or communities in a section; the map draws a mark for each
_COMMUNITY_DRAWN, _IN_CORES_DRAWN = 120, 80  # members in a community's picture, and how many of them cores may take
_SHARE_OF_NAMES = 0.9  # of the budget, for groups and their names; the rest is kept for joins
_OVERRUN = 0.03  # of the budget: how far the last group may overrun that share, so that it need not be cut short


class Contents(NamedTuple):
    data: dict[str, Any]
    size: int  # in bytes
    listed: int  # how many groups or communities are in `data`
    members: int  # how many distinct members are in `data`
    present: int  # how many distinct members the run has, without deleted ones


def compact(value: Any) -> str:
    """JSON without spaces, and with `<` escaped so that it is safe inside a script element."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


class _NameTable:
    """The section's table of member names. It also counts the bytes that the whole section has used of its budget."""

    def __init__(self, members: MemberGraph, most_bytes: float) -> None:
        self.members, self.most_bytes, self.spent = members, most_bytes, 0
        self.place: dict[int, int] = {}  # each vertex's position in the table

    def has_room(self, share: float = 1.0) -> bool:
        return self.spent < share * self.most_bytes

    def spend(self, value: Any) -> None:
        self.spent += len(compact(value).encode(errors="backslashreplace")) + 1

    def add(self, v: int) -> int:
        if v not in self.place:
            self.place[v] = len(self.place)
            self.spend(str(self.members.names[v]))
            if self.members.captions:
                self.spend(str(self.members.label(v)))
        return self.place[v]

    def as_json(self) -> dict[str, Any]:
        names = [self.members.names[v] for v in self.place]
        return {
            "labels": [str(self.members.label(v)) for v in self.place],
            "keys": list(map(str, names)) if self.members.captions else None,
            "keysAreNumbers": all(type(name) in (int, float) for name in names),
        }


def contents_of(section: Section, most_bytes: float) -> Contents:
    run, members, names = section.run, section.members, _NameTable(section.members, most_bytes)
    via = run.via
    skipped = via and [(evidence.kind(node, via), str(node.label)[:100], node.degree) for node in via.skipped]
    names.spend(skipped)
    communities = _community_rows(run.overview, names) if run.overview else []
    groups = _group_rows(section, names, _SHARE_OF_NAMES * 0.6 if run.overview else _SHARE_OF_NAMES, len(communities))
    if members.community is None:
        found = _group_joins(section, groups)
    else:
        part = np.where(members.community <= len(communities), members.community, 0).astype(np.int32)
        found = [] if members.links is None else joins.by_links(part, members.links)
    kept = _within_room(sorted(found, key=lambda join: join.second), names, 1.0)
    if members.community is not None:
        _fill_communities(communities, section, names)
    data = names.as_json() | {
        "groups": _table(GroupRow, groups),
        "communities": _table(CommunityRow, communities) if run.overview else None,
        "joins": _table(joins.Join, kept),
        "skipped": skipped,
        "cypher": section.cypher(),
        "isStored": section.is_stored,
        "isPartial": run.is_partial,
        "hasLinks": members.links is not None,
        "membersDrawn": MEMBERS_DRAWN,
        "mostFringes": MAX_FRINGES,
    }
    return Contents(data, names.spent, len(communities or groups), len(names.place), len(members.names))


def _table(kind: Any, rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
    return {"fields": kind._fields, "rows": [_trimmed(row) for row in rows]}


def _trimmed(row: Sequence[Any]) -> Sequence[Any]:
    while row[-1] is None:
        row = row[:-1]
    return row


def _within_room(rows: Iterable[Any], names: _NameTable, share: float) -> list[Any]:
    kept = []
    for row in rows:
        if not names.has_room(share):
            break
        names.spend(row)
        kept.append(row)
    return kept


def _group_rows(section: Section, names: _NameTable, share: float, last_community: int) -> list[GroupRow]:
    rows: list[GroupRow] = []
    for group in by_importance(section.run):
        if not names.has_room(share) or len(rows) == MAX_MARKS:
            break
        if (group.community or 0) > last_community:
            continue
        pairs = zip(group.members, section.members.vertices_of(group), strict=True)
        members, places = [], list[int]()
        for member, v in sorted(
            pairs, key=lambda pair: (not pair[0].is_anchor, -pair[0].inner_degree, pair[0].caption is None)
        ):
            # Allow 12 bytes for each member's position and degree, which are counted only when the row is done.
            if names.spent + 12 * len(places) > (share + _OVERRUN) * names.most_bytes:
                break
            members.append(member)
            places.append(names.add(v))
        row = group_row(group, members, places, section.run.via, (section.fringes or {}).get(group.rank))
        names.spend(_trimmed(row))
        rows.append(row)
    return rows


def _group_joins(section: Section, rows: list[GroupRow]) -> list[joins.Join]:
    """The joins between these groups. When links are counted, a member of several groups belongs only to the first."""
    members = section.members
    groups: dict[int, Sequence[int]] = {row.id: members.vertices_of(section.run.groups[row.id - 1]) for row in rows}
    found = joins.by_members(groups)
    if members.links is None:
        return found
    part = np.zeros(len(members.names), np.int32)
    for rank in sorted(groups, reverse=True):
        part[list(groups[rank])] = rank
    linked = joins.by_links(part, members.links)
    return found + [join for join in linked if not found or set(groups[join.first]).isdisjoint(groups[join.second])]


def _community_rows(overview: Overview, names: _NameTable) -> list[CommunityRow]:
    rows = (
        CommunityRow(
            c.id, c.name, c.size, c.edges, c.conductance, len(c.core_sizes), max(c.core_sizes, default=0), [], [], []
        )
        for c in overview.communities[:MAX_MARKS]
    )
    return _within_room(rows, names, _SHARE_OF_NAMES * 0.45)


def _fill_communities(rows: list[CommunityRow], section: Section, names: _NameTable) -> None:
    """Add members and then pictures to `rows`, in place, until the budget is used up.

    Every community gets its first member, then every community its second, and so on. So only the largest communities
    lose members.
    """
    community, links = section.members.community, section.members.links
    assert community is not None
    inner = np.empty((0, 2), np.uint32) if links is None else links[community[links[:, 0]] == community[links[:, 1]]]
    degrees = np.bincount(inner.reshape(-1), minlength=len(community))
    position = _positions(section, community, inner, degrees)
    order = np.lexsort((community, position))
    order = order[(community[order] > 0) & (community[order] <= len(rows))]
    for v, number, degree in zip(order.tolist(), community[order].tolist(), degrees[order].tolist(), strict=True):
        if not names.has_room():
            return
        rows[number - 1].members.append(place := names.add(v))
        rows[number - 1].degrees.extend([degree] * (links is not None))
        names.spent += len(f"{place},{degree},")
    drawn = inner[(position[inner] < _COMMUNITY_DRAWN).all(axis=1)]
    pairs: dict[int, list[int]] = defaultdict(list)
    for number, pair in zip(community[drawn[:, 0]].tolist(), position[drawn].tolist(), strict=True):
        pairs[number] += pair
    pictures = ([min(len(row.members), _COMMUNITY_DRAWN), *pairs[row.id]] for row in rows if links is not None)
    for row, picture in zip(rows, _within_room(pictures, names, 1.0), strict=False):
        row.drawn.extend(picture)


def _positions(
    section: Section, community: NDArray[np.int32], inner: NDArray[np.uint32], degrees: NDArray[np.intp]
) -> NDArray[np.int64]:
    """Each member's position within its community.

    The members of the largest cores come first, and then the other members by their number of links to those cores.
    """
    is_first, seen = np.zeros(len(community), bool), defaultdict[int | None, int](int)
    for core in section.run.groups:
        if not seen[core.community] or seen[core.community] + core.size <= _IN_CORES_DRAWN:
            is_first[section.members.vertices_of(core)] = True
        seen[core.community] += core.size
    to_first = np.bincount(inner[is_first[inner[:, ::-1]]], minlength=len(community))
    order = np.lexsort((-degrees, -to_first, ~is_first, community))
    position = np.empty(len(order), np.int64)
    position[order] = np.arange(len(order)) - community[order].searchsorted(community[order])
    return position
