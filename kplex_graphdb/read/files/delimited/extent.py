"""Finds what is not data at the edges of a table: a margin, a ruler or a row of units, and a footer or a total."""

import itertools
import re

from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.files.delimited.rows import Row
from kplex_graphdb.read.tables.contents import SPREADSHEET_ERROR, is_number

FOOTER_ROWS = 12  # at most

_RULER = re.compile(r"(?=.*(?:--|==))[-=+:| ]+|```\w*")
_DIGIT = re.compile("[0-9]")
_UNIT = re.compile(r"|-|\(.*\)|\[.*\]|id|name|text|str(?:ing)?|units?", re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?i:(?:grand |sub)?total[se]?|summe|gesamt\w*)|Sum|SUM) ?(?::|\(.*\))?")
_AMOUNT = re.compile(r"(?:[A-Z]{3} )?[\W\d]+(?: [A-Z]{3})?|(?i:count|avg)")
_CLOSING = re.compile(  # of SQL shells and of reports
    r"\([\d,]+ (?:rows?|records?)\b.*\)|[\d,]+ (?:rows?|records?) (?:selected|affected|in set|returned|found)\b.*"
    r"|(?:completion time|time|time taken|elapsed|total rows|record count): .*|end of report\b.*"
    r"|(?:generated|exported|printed) (?:by|on|at)\b.*|copyright (?:\(c\)|©|\d{4}).*",
    re.IGNORECASE,
)


def line_after(row: Row) -> int:
    return row[0] + 1 + "".join(row[1]).count("\n")


def margin(rows: list[Row]) -> int:
    """How many columns at the left are empty in all of these rows."""
    return min((next(at for at, cell in enumerate(cells) if cell) for _, cells in rows), default=0)


def is_ruler(cells: list[str]) -> bool:
    """Whether the row is a line of dashes, or the fence around a table that was copied from Markdown."""
    return bool(_RULER.fullmatch(" ".join(cells)))


def are_units(cells: list[str], header: list[str], below: list[list[str]]) -> bool:
    """Whether the row gives units: a word above a column of numbers, and nothing like a name above the others."""
    pairs = list(itertools.zip_longest(cells, header, fillvalue=""))
    own = ["" if cell == name else cell for cell, name in pairs]  # a header cell that is merged down is in both rows
    if any(map(_DIGIT.search, own)) or not any(map(_UNIT.fullmatch, own)):
        return False
    if sum(cell == name != "" for cell, name in pairs) > 1:
        return True
    columns = [{row[at] for row in below if row[at:]} - MISSING for at in range(len(own))]
    units = [at for at, each in enumerate(columns) if each and all(map(is_number, each)) and own[at] not in MISSING]
    others = (at for at in range(len(own)) if at not in units)
    return bool(units) and all(_UNIT.fullmatch(own[at]) and not any(map(_UNIT.fullmatch, columns[at])) for at in others)


def footer_start(rows: list[Row]) -> int:
    """Given the last rows of a table, return how many of them are data.

    A footer starts with a total, with a line such as `(9 rows affected)`, or with words below a blank line. No
    ordinary row may follow it.
    """
    start = len(rows)
    for at in reversed(range(max(len(rows) - FOOTER_ROWS, 0), len(rows))):
        (line, cells), above = rows[at], rows[max(at - FOOTER_ROWS, 0) : at]
        is_words = len(cells) == 1 or (cells[0].count(" ") > 3 and len(cells) == 2 < len(rows[0][1]))
        is_apart = any(len(row) > 1 for _, row in above) and line > line_after(above[-1])
        if _CLOSING.fullmatch(" ".join(cells)) or is_ruler(cells) or _is_total(cells, above):
            start = at
        elif not is_words:
            break
        elif is_apart and any(" " in row[0] for _, row in rows[at:]):
            start = at
    return start


def _is_total(cells: list[str], above: list[Row]) -> bool:
    label, *sums = filter(None, cells)
    are_numbers = all(any(kind.fullmatch(cell) for kind in (_AMOUNT, _TOTAL, SPREADSHEET_ERROR)) for cell in sums)
    return bool(above and _TOTAL.fullmatch(label)) and are_numbers and not any(label in row for _, row in above)
