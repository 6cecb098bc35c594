"""Prints tables that never break or shorten a name, however narrow the terminal is, so that names can be copied."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich.cells import cell_len

from kplex_graphdb.show.terminal.console import out, say, shown

_GAP = "  "


class RightAligned(str):
    """Text that is right-aligned like a number."""


class Lines(tuple[str, ...]):
    """A cell of the last column that is already broken into lines."""


def wrapped(items: Sequence[str], width: int, most_lines: int | None = None, total: int | None = None) -> Lines:
    """Join the items with commas, and break lines only between items.

    Items that do not fit in `most_lines` are counted as `and N more`. Give `total` if `items` is only part of the list.

    >>> wrapped(["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"], 20, most_lines=1)
    ('Ann, Bo and 5 more',)
    """
    lines, left = list[str](), len(items) if total is None else total
    for item in items:
        is_last_line = len(lines) == most_lines
        end = f" and {left - 1:,} more" if is_last_line and left > 1 else "," * (left > 1)
        if lines and cell_len(f"{lines[-1]}, {item}{end}") <= width:
            lines[-1] += f", {item}"
        elif is_last_line:
            break
        else:
            lines[-1:] = [*(line + "," for line in lines[-1:]), item]
        left -= 1
    if left and lines:
        lines[-1] += f" and {left:,} more"
    return Lines(lines)


def room_after(columns: Sequence[str], rows: Sequence[Sequence[Any]], width: int) -> int:
    """How much of `width` is left for one more column after these."""
    return width - sum(len(_GAP) + each for each in _widths(columns, rows)) - len(_GAP)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print a table. A list in the last column is wrapped.

    If the terminal is too narrow, the widest columns are removed and their cells are printed below each row.
    """
    listed, last = [list(row) for row in rows], len(columns) - 1
    if last < 0:
        return
    room = room_after(columns[:last], listed, out().width)
    with_lists = [row for row in listed if isinstance(row[last], list)]
    texts = (text for row in with_lists for text in [columns[last], *(f"{shown(item)}," for item in row[last])])
    if any(cell_len(text) > room for text in texts):
        room = out().width - cell_len(_lead(columns[last]))
    for row in with_lists:
        row[last] = wrapped([shown(item) for item in row[last]], room)
    widths = dict(enumerate(_widths(columns, listed)))  # by index, for the columns that are not moved below their row
    while len(widths) > 1 and sum(widths.values()) + len(_GAP) * len(widths) > out().width:
        del widths[max(reversed(list(widths)[1:]), key=widths.__getitem__)]
    is_number = [bool(listed) and all(_is_number(row[i]) for row in listed) for i in widths]

    def aligned(row: Sequence[Any]) -> list[str]:
        cells = [_lines(row[i]) for i in widths]
        first = list(map(_padded, (cell[0] for cell in cells), widths.values(), is_number))
        indent = " " * sum(width + len(_GAP) for width in list(widths.values())[:-1])
        return [(_GAP + line).rstrip() for line in [_GAP.join(first), *(indent + line for line in cells[-1][1:])]]

    say(aligned(columns)[0], "bold")
    for row in listed:
        below = (_below(column, row[i]) for i, column in enumerate(columns) if i not in widths)
        print("\n".join([*aligned(row), *(line for lines in below for line in lines)]))
    print(end="", flush=True)


def _lines(cell: Any) -> Sequence[str]:
    return (cell or [""]) if isinstance(cell, Lines) else [shown(cell)]


def _widths(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
    return [
        max(cell_len(line) for cell in (column, *(row[i] for row in rows)) for line in _lines(cell))
        for i, column in enumerate(columns)
    ]


def _is_number(cell: Any) -> bool:
    return cell is None or type(cell) in (int, float, RightAligned)


def _padded(text: str, width: int, is_number: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if is_number else text + padding


def _lead(column: str) -> str:
    return f"{2 * _GAP}{shown(column)}: "


def _below(column: str, cell: Any) -> list[str]:
    lead, lines = _lead(column), _lines(cell)
    if not any(lines):
        return []
    if cell_len(lead) + max(map(cell_len, lines)) > out().width:
        parts = (part for line in lines for part in wrapped(line.split(", "), out().width - 3 * len(_GAP)))
        return [lead.rstrip(), *(3 * _GAP + part for part in parts)]
    return [lead + lines[0], *(" " * cell_len(lead) + line for line in lines[1:])]
