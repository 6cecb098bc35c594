"""Decoding the columns that name nodes or shared values. Every table takes this path, whatever its container."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.names import number_integers
from kplex_graphdb.data.properties import Property
from kplex_graphdb.read.cells import MISSING, NULLS, typed_values
from kplex_graphdb.read.tables.contents import SPREADSHEET_ERROR, UNSAVED_FORMULA
from kplex_graphdb.read.tables.doubts import mention_doubts
from kplex_graphdb.read.tables.lists import one_for_each_item
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.read.tables.spellings import ANY_INTEGER, as_seen, normalised_names
from kplex_graphdb.read.tables.table import Table

Rows = NDArray[np.intp] | slice

_SCIENTIFIC = re.compile(r"\n([1-9](?:[.,]([0-9]+))?([eE])\+([0-9]{2,3}))(?=\n)")
_THOUSANDS_POINT = re.compile(r"0|-?[1-9]\d{0,2}(?:\.\d{3})?")
_ERROR = re.compile(rf"\n((?:{SPREADSHEET_ERROR.pattern}).*)")
_NO_LETTERS = re.compile(r"\n([^\w\n]*+)(?=\n)")


class Decoded(NamedTuple):
    values: NDArray[Any]  # each distinct value once
    codes: Codes  # a row for each of `rows`, with the position in `values` of each column's cell
    rows: Rows  # a row of the table is left out if one of its cells is empty, and repeated for each item of a list
    of_rows: int  # how many rows the table has


def decode(table: Table, columns: Sequence[int], cells: NDArray[Any], codes: Codes, is_key: bool = False) -> Decoded:
    """Decode what `Table.numbered` gave for these columns. A key is never taken for a list or for a missing value."""
    codes, is_text = codes.reshape(-1, len(columns)), any(map(table.holds_text, columns))
    count, noun = len(codes), f"values of {table.label(columns[0])}" if len(columns) == 1 else "names"
    joined = "\n".join(["", *filter(str.__instancecheck__, cells.tolist()), ""]) if cells.dtype == object else ""
    _refuse_lost_names(table, cells, codes, joined)
    cells, codes, rows = (cells, codes, slice(None)) if is_key else one_for_each_item(cells, codes, joined)
    if not isinstance(rows, slice):
        table.messages.note(f"the {noun} are in lists, whose items were read one by one.")
    marks = MISSING.intersection(cells.tolist()) if joined else set()
    unseen = (cell for cell in ([] if joined.isascii() else _NO_LETTERS.findall(joined)) if not as_seen(cell))
    empty = (marks & {""}).union(unseen)
    if marks - empty and not (is_text or is_key) and _are_integers(cells, but_for=marks | empty):
        _mention_missing(table, cells, codes, marks - empty, noun)
        empty |= marks
    if empty:
        filled = np.flatnonzero(~np.fromiter(map(empty.__contains__, cells), bool)[codes].any(axis=1))
        used, kept = number_integers(codes[filled])
        cells, codes, rows = cells[used], kept.astype(np.uint32), filled if isinstance(rows, slice) else rows[filled]
    values, codes = normalised_names(cells, codes, table.messages, is_text, noun)
    mention_doubts(table, values, codes, joined, marks - empty, noun)
    return Decoded(values, codes, rows, count)


def decode_property(table: Table, column: int, cells: NDArray[Any], codes: Codes) -> Property:
    """Give a column without a type the type that all its cells have."""
    if cells.dtype != object:
        return Property(cells, codes)
    values, noun = typed_values(cells.tolist(), is_typed=False), f"values of {table.label(column)}"
    if type(next((value for value in values if value is not None), None)) in (int, float):
        _mention_missing(table, cells, codes, NULLS.intersection(cells.tolist()), noun)
        could_be_grouped = all(cell in MISSING or _THOUSANDS_POINT.fullmatch(cell) for cell in cells)
        if could_be_grouped and (cell := next((cell for cell in cells if "." in cell), None)):
            cure = "If such points mark thousands, remove them."
            table.messages.note(f"{cell} among the {noun} was read as a decimal. {cure}")
    return Property(values, codes)


def _are_integers(cells: NDArray[Any], but_for: set[str]) -> bool:
    others = (as_seen(str(cell)) for cell in cells if cell not in but_for)
    return len(but_for) < len(cells) and all(map(ANY_INTEGER.fullmatch, others))


def _mention_missing(table: Table, cells: NDArray[Any], codes: Codes, marks: set[str], noun: str) -> None:
    for mark in sorted(marks):
        count = np.count_nonzero(codes == cells.tolist().index(mark))
        table.messages.note(f"the {noun} are numbers, so '{mark}' was read as a missing value ({count:,} in all).")


def _refuse_lost_names(table: Table, cells: NDArray[Any], codes: Codes, joined: str) -> None:
    """Raise at a spreadsheet's error value, or a long id that was rounded. `joined` has the cells between line feeds.

    A spreadsheet rounds numbers of 12 digits or more, and writes a capital E. A float keeps only 15 or 16 digits.
    """
    problems = {
        match[1]: f"{match[1]} is a long id that a spreadsheet or a float column has rounded, so different nodes may "
        "now have one name. Export the data again, with the ids as text."
        for match in (_SCIENTIFIC.finditer(joined) if "+" in joined else ())
        if (exponent := int(match[4])) >= 16 or (match[3] == "E" and exponent > max(10, len(match[2] or "")))
    }
    for error in _ERROR.findall(joined) if "#" in joined and not table.is_typed else ():
        problem = f"a spreadsheet's error value, {error[:40]}, is in place of a name. Correct that cell."
        problems[error] = f"this row has {UNSAVED_FORMULA[1:]}" if error == UNSAVED_FORMULA else problem
    for at in (at for at, cell in enumerate(cells if problems else ()) if cell in problems):
        raise table.messages.error(problems[cells[at]], table.line_of(int((codes == at).any(axis=1).argmax())))
