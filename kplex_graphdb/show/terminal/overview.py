"""Prints many groups or communities on one screen: a table of their sizes, and a row for each of the first ten."""

from collections.abc import Sequence
from typing import Any

from rich.cells import cell_len

from kplex_graphdb.data.group import Group
from kplex_graphdb.data.run import Run
from kplex_graphdb.show import evidence
from kplex_graphdb.show.sentences import percent, plural
from kplex_graphdb.show.sizes import size_ranges
from kplex_graphdb.show.terminal.console import page_width, say, shown
from kplex_graphdb.show.terminal.group import MAX_MEMBERS, print_evidence, quoted_if_comma
from kplex_graphdb.show.terminal.tables import RightAligned, print_table, room_after, wrapped

MAX_LISTED = 10
_MAX_RINGS_IN_FULL, _SHARED_LINES = 3, 12
_MIN_ROOM = 20  # the minimum width of the column of names


def print_sizes(sizes: Sequence[int], noun: str) -> None:
    ranges = size_ranges(sizes)
    numbers = [RightAligned(f"{each.number:,}") for each in ranges]
    say()
    print_table(["Size", *(each.label for each in ranges)], [[plural(noun).capitalize(), *numbers]])


def print_groups(run: Run) -> None:
    """Print a row for each of the first groups, or a table of evidence for each if the run has only a few rings.

    The fewer the groups, the more lines each one gets for its members' names.
    """
    ranks = evidence.rings_first(run.by_rank)[:MAX_LISTED] if len(run.groups) > MAX_LISTED else run.by_rank
    groups = {rank: run.by_rank[rank] for rank in ranks}
    via = run.searched.via if all(group.evidence for group in groups.values()) else None
    if via and len(groups) <= _MAX_RINGS_IN_FULL:
        for rank, group in groups.items():
            say()
            say(shown(f"Group {rank}: {evidence.summary(group, via)}"), "bold")
            say("\n".join("  " + line for line in wrapped(_labels(run, group), page_width() - 2, 2, group.size)))
            print_evidence(run, group, via, _SHARED_LINES // len(groups))
        return
    rows: list[list[Any]]
    if via:
        columns, rows = ["Group", "Evidence"], [[rank, evidence.summary(group, via)] for rank, group in groups.items()]
    else:
        columns = ["Group", "Size", "Density"]
        rows = [[rank, group.size, RightAligned(percent(group.edges, group.pairs))] for rank, group in groups.items()]
    print_with_names(columns, rows, [(_labels(run, group), group.size) for group in groups.values()], "Members")


def print_with_names(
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


def _labels(run: Run, group: Group) -> list[str]:
    members = sorted(run.members(group, MAX_MEMBERS), key=lambda member: member.caption is None)
    return [quoted_if_comma(member.label) for member in members]
