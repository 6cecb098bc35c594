"""Cells that hold a list, such as `['p1', 'p2']`, `[p1, p2]`, PostgreSQL's `{p1,p2}` or R's `c("p1", "p2")`."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.tables.numbering import Codes, ListNumbering
from kplex_graphdb.read.tables.spellings import PLAIN_INTEGER

_ITEM = re.compile(r"""(?:"((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|([^\s,"'\[\]{}][^,"\[\]{}]*+))""")
_LIST = re.compile(r"\[(.*)\]|\{(.*)\}|(?:c|set|WrappedArray|ArraySeq)\((.*)\)|character\(0\)", re.DOTALL)
_COORDINATES = re.compile(r"(?:[\s,]*+-?\d++\.\d++)++\s*")
_SURE_LIST = re.compile(r"""\n(?:[\[{]\s*+(?:[\]}"']|\d+\]\n|[^\n,]*+,)|(?:c|set|WrappedArray|ArraySeq|character)\()""")


def one_for_each_item(
    cells: NDArray[Any], codes: Codes, joined: str
) -> tuple[NDArray[Any], Codes, NDArray[np.intp] | slice]:
    """Repeat each row for each item of its list. Returns the new distinct cells and codes, and the row of each.

    `codes` has a column for each column of the table, and `joined` has the text cells between line feeds.
    """
    if not any(bracket in joined for bracket in "[{(") or not _SURE_LIST.search(joined):
        return cells, codes, slice(None)
    found = list(map(_items, cells.tolist()))
    is_list = np.array([items is not None for items in found])
    if len(columns := np.flatnonzero(is_list[codes].any(axis=0))) != 1:  # lists at both ends name points of a grid
        return cells, codes, slice(None)
    if codes.shape[1] > 1:
        in_column = np.bincount(codes[:, columns[0]], minlength=len(cells)) > 0
        if not (any(found) and MISSING.issuperset(cells[in_column & ~is_list])):
            return cells, codes, slice(None)  # among plain names, `[x, y]` is one too
    are_numbers = not any(isinstance(cell, str) and cell for cell in cells[~is_list])
    as_name = int if are_numbers and all(PLAIN_INTEGER.fullmatch(x) for each in found for x in each or ()) else str
    items = (each and list(map(as_name, each)) for each in found)
    lists = [[cell] if each is None else each or [""] for cell, each in zip(cells, items, strict=True)]
    numbering = ListNumbering()
    numbering.add([[item for each in lists for item in each]])
    distinct_items, item_codes = numbering.finish()
    lengths = np.fromiter(map(len, lists), np.intp)
    rows = np.repeat(np.arange(len(codes)), lengths[codes[:, columns[0]]])
    positions = (np.cumsum(lengths) - lengths)[codes[rows]]  # in `item_codes`, of each cell's first item
    positions[:, columns[0]] += np.arange(len(rows)) - rows.searchsorted(rows)
    return distinct_items, item_codes[positions], rows


def _items(cell: Any) -> list[Any] | None:
    """The items of a list, without those that are missing, or None if the cell is no list."""
    if not (match := isinstance(cell, str) and _LIST.fullmatch(cell)):
        return None
    inside = "".join(match.groups(""))
    is_map = cell[0] == "{" and re.search(r"""["']:|: |=""", inside)
    if _ITEM.sub("", inside).replace(",", "").strip() or is_map or _COORDINATES.fullmatch(inside):
        return None  # nested, a map, or coordinates
    found = ((re.sub(r"\\([\\\"'/])", r"\1", one or other), bare.strip()) for one, other, bare in _ITEM.findall(inside))
    return [quoted or bare for quoted, bare in found if quoted or bare not in MISSING]
