"""Packs communities for the report's script. If not everything fits, a community's members come before its picture."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.show.member_graph import MemberGraph
from kplex_graphdb.show.report import contents, joins
from kplex_graphdb.show.report.contents import MAX_MARKS, SHARE_OF_NAMES, NameTable, table_of, within_room
from kplex_graphdb.show.report.rows import GroupRow
from kplex_graphdb.show.report.sections import Section
from kplex_graphdb.solve.communities.facts import CommunityFacts

if TYPE_CHECKING:
    from kplex_graphdb.jobs.communities.result import Partition

_COMMUNITY_DRAWN, _IN_CORES_DRAWN = 120, 80  # members in a community's picture, and how many of them cores may take


class CommunityRow(NamedTuple):
    id: int
    name: str
    size: int
    edges: int
    conductance: float
    coreCount: int
    largestCore: int
    members: list[int]  # positions in the table of names, the drawn members first
    degrees: list[int]  # empty if the links are not known
    drawn: list[int]  # the number of drawn members, followed by their linked pairs; empty if there is no picture


def pack_communities(partition: "Partition", section: Section, names: NameTable) -> dict[str, Any]:
    members, rows = section.members, _community_rows(partition, names)
    community_of = {rank: each.id for each in partition.communities[: len(rows)] for rank in each.cores}
    cores = contents.group_rows(section, names, SHARE_OF_NAMES * 0.6, sorted(community_of))
    cores = [core._replace(community=community_of[core.id]) for core in cores]
    names.spent += sum(len(f",{core.community}") for core in cores)
    community = partition.community[members.vertices]
    part = np.where(community <= len(rows), community, 0).astype(np.int32)
    lines = contents.joins_that_fit([] if members.links is None else joins.by_links(part, members.links), names)
    _fill_communities(rows, partition, members, names)
    return {"groups": table_of(GroupRow, cores), "communities": table_of(CommunityRow, rows), "joins": lines}


def _community_rows(partition: "Partition", names: NameTable) -> list[CommunityRow]:
    def row(c: CommunityFacts) -> CommunityRow:
        largest_core = max((partition.by_rank[rank].size for rank in c.cores), default=0)
        return CommunityRow(c.id, c.name, c.size, c.edges, c.conductance, len(c.cores), largest_core, [], [], [])

    rows = map(row, partition.communities[:MAX_MARKS])
    return within_room(rows, names, SHARE_OF_NAMES * 0.45)


def _fill_communities(rows: list[CommunityRow], partition: "Partition", members: MemberGraph, names: NameTable) -> None:
    """Add members and then pictures to `rows`, in place, until the budget is used up.

    Every community gets its first member, then every community its second, and so on. So only the largest communities
    lose members.
    """
    community, links = partition.community[members.vertices], members.links
    inner = np.empty((0, 2), np.uint32) if links is None else links[community[links[:, 0]] == community[links[:, 1]]]
    degrees = np.bincount(inner.reshape(-1), minlength=len(community))
    position = _positions(partition, members, inner, degrees)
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
    for row, picture in zip(rows, within_room(pictures, names, 1.0), strict=False):
        row.drawn.extend(picture)


def _positions(
    partition: "Partition", members: MemberGraph, inner: NDArray[np.uint32], degrees: NDArray[np.intp]
) -> NDArray[np.int64]:
    """Each member's position within its community.

    The members of the largest cores come first, and then the other members by their number of links to those cores.
    """
    community = partition.community[members.vertices]
    is_first = np.zeros(len(community), bool)
    for each in partition.communities:
        seen = 0
        for core in (partition.by_rank[rank] for rank in each.cores):
            if not seen or seen + core.size <= _IN_CORES_DRAWN:
                is_first[members.places(core.present)] = True
            seen += core.size
    to_first = np.bincount(inner[is_first[inner[:, ::-1]]], minlength=len(community))
    order = np.lexsort((-degrees, -to_first, ~is_first, community))
    position = np.empty(len(order), np.int64)
    position[order] = np.arange(len(order)) - community[order].searchsorted(community[order])
    return position
