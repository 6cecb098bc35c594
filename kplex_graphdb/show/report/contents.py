"""Packs a section into the compact JSON that the report's script draws, within a budget of bytes.

Each name is stored once, as plain text. If not everything fits, groups take priority over joins (the lines of the map).
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kplex_graphdb.show import evidence
from kplex_graphdb.show.member_graph import MemberGraph
from kplex_graphdb.show.report import joins
from kplex_graphdb.show.report.rows import MEMBERS_DRAWN, GroupRow, group_row
from kplex_graphdb.show.report.sections import MAX_FRINGES, Section

MAX_MARKS = 20_000  # the most groups or communities in a section; the map draws a mark for each
SHARE_OF_NAMES = 0.9  # of the budget, for groups and their names; the rest is kept for joins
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


class NameTable:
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
    members, names, via = section.members, NameTable(section.members, most_bytes), section.run.searched.via
    skipped = via and [(evidence.kind(node, via), str(node.label)[:100], node.degree) for node in via.skipped]
    names.spend(skipped)
    tables = section.pack(section, names)
    data = {
        **names.as_json(),
        **tables,
        "skipped": skipped,
        "cypher": section.cypher(),
        "isStored": section.is_stored,
        "isPartial": section.run.searched.is_partial,
        "hasLinks": members.links is not None,
        "membersDrawn": MEMBERS_DRAWN,
        "mostFringes": MAX_FRINGES,
    }
    listed = len((tables["communities"] or tables["groups"])["rows"])
    return Contents(data, names.spent, listed, len(names.place), len(members.names))


def pack_groups(section: Section, names: NameTable) -> dict[str, Any]:
    groups = group_rows(section, names, SHARE_OF_NAMES, evidence.rings_first(section.run.by_rank))
    lines = joins_that_fit(_group_joins(section, groups), names)
    return {"groups": table_of(GroupRow, groups), "communities": None, "joins": lines}


def joins_that_fit(found: list[joins.Join], names: NameTable) -> dict[str, Any]:
    return table_of(joins.Join, within_room(sorted(found, key=lambda join: join.second), names, 1.0))


def table_of(kind: Any, rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
    return {"fields": kind._fields, "rows": [_trimmed(row) for row in rows]}


def _trimmed(row: Sequence[Any]) -> Sequence[Any]:
    while row[-1] is None:
        row = row[:-1]
    return row


def within_room(rows: Iterable[Any], names: NameTable, share: float) -> list[Any]:
    kept = []
    for row in rows:
        if not names.has_room(share):
            break
        names.spend(row)
        kept.append(row)
    return kept


def group_rows(section: Section, names: NameTable, share: float, ranks: Iterable[int]) -> list[GroupRow]:
    run, rows = section.run, list[GroupRow]()
    for rank in ranks:
        if not names.has_room(share) or len(rows) == MAX_MARKS:
            break
        group, members, places = run.by_rank[rank], [], list[int]()
        pairs = zip(run.members(group), section.members.places(group.present), strict=True)
        for member, v in sorted(pairs, key=lambda p: (not p[0].is_anchor, -p[0].inner_degree, p[0].caption is None)):
            # Allow 12 bytes for each member's position and degree, which are counted only when the row is done.
            if names.spent + 12 * len(places) > (share + _OVERRUN) * names.most_bytes:
                break
            members.append(member)
            places.append(names.add(v))
        row = group_row(run, rank, members, places, section.fringes.get(rank))
        names.spend(_trimmed(row))
        rows.append(row)
    return rows


def _group_joins(section: Section, rows: list[GroupRow]) -> list[joins.Join]:
    """The joins between these groups. When links are counted, a member of several groups belongs only to the first."""
    members = section.members
    groups: dict[int, Sequence[int]] = {row.id: members.places(section.run.by_rank[row.id].present) for row in rows}
    found = joins.by_members(groups)
    if members.links is None:
        return found
    part = np.zeros(len(members.names), np.int32)
    for rank in sorted(groups, reverse=True):
        part[list(groups[rank])] = rank
    linked = joins.by_links(part, members.links)
    return found + [join for join in linked if not found or set(groups[join.first]).isdisjoint(groups[join.second])]
