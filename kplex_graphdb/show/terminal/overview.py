"""Many groups or communities on one screen: the spread of their sizes, and a line for each of the first."""

from collections.abc import Sequence
from typing import Any

from rich.cells import cell_len

from kplex_graphdb.data.partition import CommunityFacts, Overview
from kplex_graphdb.data.run import RankedGroup, Run
from kplex_graphdb.show import evidence
from kplex_graphdb.show.sentences import percent
from kplex_graphdb.show.sizes import size_ranges
from kplex_graphdb.show.terminal.console import page_width, say, shown
from kplex_graphdb.show.terminal.group import in_list, print_evidence
from kplex_graphdb.show.terminal.tables import Number, print_table, room_after, wrapped

MOST_LISTED = 10
_MOST_RINGS_IN_FULL, _SHARED_LINES = 3, 12
_LEAST_ROOM = 20  # for names


def print_sizes(run: Run) -> None:
    ranges = size_ranges(run.totals.sizes)
    numbers = [Number(f"{each.number:,}") for each in ranges]
    say()
    print_table(["Size", *(each.label for each in ranges)], [["Communities" if run.overview else "Groups", *numbers]])


def print_groups(run: Run, groups: Sequence[RankedGroup]) -> None:
    """The fewer the groups, the more lines each has for its members."""
    if run.via and run.group_count <= _MOST_RINGS_IN_FULL and all(group.evidence for group in groups):
        for group in groups:
            say()
            say(shown(f"Group {group.rank}: {evidence.tie(group, run.via)}"), "bold")
            say("\n".join("  " + line for line in wrapped(_labels(group), page_width() - 2, 2, group.size)))
            print_evidence(group, run.via, _SHARED_LINES // len(groups))
        return
    rows: list[list[Any]]
    if run.via and all(group.evidence for group in groups):
        columns, rows = ["Group", "Evidence"], [[group.rank, evidence.tie(group, run.via)] for group in groups]
    else:
        columns = ["Group", "Size", "Density"]
        rows = [[group.rank, group.size, Number(percent(group.edges, group.pairs))] for group in groups]
    _print_with_names(columns, rows, [(_labels(group), group.size) for group in groups], "Members")


def print_communities(overview: Overview) -> None:
    listed = overview.communities[:MOST_LISTED]
    rows = [
        [each.id, Number(f"{each.size:,}"), Number(f"{each.conductance:.2f}"), len(each.core_sizes)] for each in listed
    ]
    _print_with_names(["Id", "Size", "Conductance", "Cores"], rows, list(map(_named_after, listed)), "Community")


def _print_with_names(
    columns: list[str], rows: list[list[Any]], names: Sequence[tuple[list[str], int]], title: str
) -> None:
    """Each row ends with as many of its names as fit, out of a total. To keep a name whole, later columns give way."""
    needed = max(min(map(cell_len, labels), default=0) + len(f" and {total:,} more") for labels, total in names)
    while len(columns) > 2 and room_after(columns, rows, page_width()) < needed:
        columns, rows = columns[:-1], [row[:-1] for row in rows]
    room, lines = max(room_after(columns, rows, page_width()), _LEAST_ROOM), MOST_LISTED // len(rows)
    cells = (
        wrapped(_fitting(labels, room - len(f" and {total:,} more")), room, lines, total) for labels, total in names
    )
    say()
    print_table([*columns, title], ([*row, cell] for row, cell in zip(rows, cells, strict=True)))


def _fitting(labels: list[str], room: int) -> list[str]:
    """Those that a line has room for, or else the shortest."""
    return [label for label in labels if cell_len(label) <= room] or sorted(labels, key=cell_len)[:1]


def _named_after(community: CommunityFacts) -> tuple[list[str], int]:
    """The two members in a name such as `Ann, Bo and 40 more`, unless their own commas leave a doubt."""
    members = shown(community.name).removesuffix(f" and {community.size - 2:,} more").split(", ")
    return (members, community.size) if len(members) == 2 < community.size else ([shown(community.name)], 1)


def _labels(group: RankedGroup) -> list[str]:
    return [in_list(member.label) for member in sorted(group.members, key=lambda member: member.caption is None)]
