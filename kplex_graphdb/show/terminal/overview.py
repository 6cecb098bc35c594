"""Prints many groups or communities on one screen: a table of their sizes, and a row for each of the first ten."""

from collections.abc import Sequence
from typing import Any

from rich.cells import cell_len

from kplex_graphdb.data.partition import CommunityFacts, Overview
from kplex_graphdb.data.run import RankedGroup, Run
from kplex_graphdb.show import evidence
from kplex_graphdb.show.sentences import percent
from kplex_graphdb.show.sizes import size_ranges
from kplex_graphdb.show.terminal.console import page_width, say, shown
from kplex_graphdb.show.terminal.group import print_evidence, quoted_if_comma
from kplex_graphdb.show.terminal.tables import RightAligned, print_table, room_after, wrapped

MAX_LISTED = 10
_MAX_RINGS_IN_FULL, _SHARED_LINES = 3, 12
_MIN_ROOM = 20  # the minimum width of the column of names


def print_sizes(run: Run) -> None:
    ranges = size_ranges(run.totals.sizes)
    numbers = [RightAligned(f"{each.number:,}") for each in ranges]
    say()
    print_table(["Size", *(each.label for each in ranges)], [["Communities" if run.overview else "Groups", *numbers]])


def print_groups(run: Run, groups: Sequence[RankedGroup]) -> None:
    """Print a row for each group, or a table of evidence for each if the run has only a few rings.

    The fewer the groups, the more lines each one gets for its members' names.
    """
    if run.via and run.group_count <= _MAX_RINGS_IN_FULL and all(group.evidence for group in groups):
        for group in groups:
            say()
            say(shown(f"Group {group.rank}: {evidence.summary(group, run.via)}"), "bold")
            say("\n".join("  " + line for line in wrapped(_labels(group), page_width() - 2, 2, group.size)))
            print_evidence(group, run.via, _SHARED_LINES // len(groups))
        return
    rows: list[list[Any]]
    if run.via and all(group.evidence for group in groups):
        columns, rows = ["Group", "Evidence"], [[group.rank, evidence.summary(group, run.via)] for group in groups]
    else:
        columns = ["Group", "Size", "Density"]
        rows = [[group.rank, group.size, RightAligned(percent(group.edges, group.pairs))] for group in groups]
    _print_with_names(columns, rows, [(_labels(group), group.size) for group in groups], "Members")


def print_communities(overview: Overview) -> None:
    listed = overview.communities[:MAX_LISTED]
    rows = [
        [each.id, RightAligned(f"{each.size:,}"), RightAligned(f"{each.conductance:.2f}"), len(each.core_sizes)]
        for each in listed
    ]
    _print_with_names(
        ["Id", "Size", "Conductance", "Cores"], rows, list(map(_split_community_name, listed)), "Community"
    )


def _print_with_names(
    columns: list[str], rows: list[list[Any]], names: Sequence[tuple[list[str], int]], title: str
) -> None:
    """Print the table with an extra last column, `title`, that lists as many names as fit.

    `names` has (labels, total number of members) for each row. Names are never shortened: if a row has no room for
    even one, columns are dropped from the right, down to two.
    """
    needed = max(min(map(cell_len, labels), default=0) + len(f" and {total:,} more") for labels, total in names)
    while len(columns) > 2 and room_after(columns, rows, page_width()) < needed:
        columns, rows = columns[:-1], [row[:-1] for row in rows]
    room, lines = max(room_after(columns, rows, page_width()), _MIN_ROOM), MAX_LISTED // len(rows)
    cells = (
        wrapped(_fitting(labels, room - len(f" and {total:,} more")), room, lines, total) for labels, total in names
    )
    say()
    print_table([*columns, title], ([*row, cell] for row, cell in zip(rows, cells, strict=True)))


def _fitting(labels: list[str], room: int) -> list[str]:
    """The labels that are at most `room` wide, or the shortest label if none is."""
    return [label for label in labels if cell_len(label) <= room] or sorted(labels, key=cell_len)[:1]


def _split_community_name(community: CommunityFacts) -> tuple[list[str], int]:
    """Split a community's name, such as `Ann, Bo and 40 more`, into (["Ann", "Bo"], 42).

    A name that cannot be split safely, as when a member's own name has a comma, is returned whole with a total of 1.
    """
    members = shown(community.name).removesuffix(f" and {community.size - 2:,} more").split(", ")
    return (members, community.size) if len(members) == 2 < community.size else ([shown(community.name)], 1)


def _labels(group: RankedGroup) -> list[str]:
    return [
        quoted_if_comma(member.label) for member in sorted(group.members, key=lambda member: member.caption is None)
    ]
