"""Reading a table as a list of edges, or as keys with the values that they share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence, SharedColumn, distinct_pairs
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.tables.ends import Pair, choose_ends
from kplex_graphdb.read.tables.numbering import new_numbering
from kplex_graphdb.read.tables.spellings import EMPTY, Codes, settled
from kplex_graphdb.read.tables.table import Table
from kplex_graphdb.read.tables.two_kinds import check_one_kind

_PLACEHOLDERS = {"NA", "N/A", "n/a", "NULL", "null", "None", "none", "NaN", "nan", "\\N", "-", "?", "unknown"}


def read_table(table: Table, options: ReadOptions) -> NamedGraph | Incidence:
    return read_shared(table, options) if options.via else read_edges(table, options)


def read_edges(table: Table, options: ReadOptions) -> NamedGraph:
    return read_columns(table, edge_columns(table, options), options)


def edge_columns(table: Table, options: ReadOptions) -> Pair:
    for name in {"key", "show"}.intersection(options.given()):
        raise table.messages.error(
            f"in a table, --{name} goes with --via, which links the rows that share a value. "
            "For a list of edges, leave it out."
        )
    left, right = map(table.column, options.columns) if options.columns else choose_ends(table)
    return left, right


def read_columns(table: Table, columns: Pair, options: ReadOptions) -> NamedGraph:
    [(names, codes)] = _numbered(table, [columns])
    ends = codes.reshape(-1, 2)
    if not options.columns:
        check_one_kind(table, columns, ends, len(names))
    return NamedGraph.from_ends(names, ends)


def read_shared(table: Table, options: ReadOptions) -> Incidence:
    assert options.key is not None
    key, via = table.column(options.key), list(dict.fromkeys(map(table.column, options.via)))
    if key in via:
        raise table.messages.error(f"the column {table.label(key)} is both --key and --via. Name two different ones.")
    shown = [] if options.show is None else [table.column(options.show)]
    (keys, holders), *others = _numbered(table, [(column,) for column in (key, *via, *shown)])
    columns = []
    for column, (values, codes) in zip(via, others, strict=False):
        filled = codes != EMPTY
        name = table.label(column) if table.header else f"column{column + 1}"
        columns.append(SharedColumn(name, values, distinct_pairs(holders[filled], codes[filled])))
        _mention_odd_values(table, name, values.tolist() if values.dtype == object else [])
    return Incidence(keys, columns, _first_values(len(keys), holders, *others[-1]) if shown else None)


def _mention_odd_values(table: Table, column: str, values: list[Any]) -> None:
    for placeholder in sorted(_PLACEHOLDERS.intersection(values)):
        table.messages.note(
            f"{placeholder!r} in the column {column} is a value like any other, and links the rows that have it. "
            "If it means that there is none, leave those cells empty."
        )
    if values and all(isinstance(value, str) and value[0] + value[-1] == "[]" for value in values):
        table.messages.note(f"each list in the column {column} counts as one value. Give each of its items a row.")


def _first_values(keys: int, holders: Codes, values: NDArray[Any], codes: Codes) -> list[Any]:
    """For each key, the first cell of its rows that is not empty."""
    filled = np.flatnonzero(codes != EMPTY)
    with_value, first = np.unique(holders[filled], return_index=True)
    captions = np.full(keys, None, object)
    captions[with_value] = values[codes[filled[first]]]
    return captions.tolist()


def _numbered(table: Table, id_spaces: Sequence[tuple[int, ...]]) -> list[tuple[NDArray[Any], Codes]]:
    """The names and codes of each set of columns, in one pass. The first set may have no empty cell."""
    columns = [column for space in id_spaces for column in space]
    are_text = [any(map(table.holds_text, space)) for space in id_spaces]
    numberings = [new_numbering(table.is_arrow(columns), is_text) for is_text in are_text]
    for block in table.blocks(columns, required=len(id_spaces[0])):
        cells = iter(block)
        for numbering, space in zip(numberings, id_spaces, strict=True):
            numbering.add([next(cells) for _ in space])
    return [
        settled(*numbering.finish(), table.messages, is_text, table.line_with)
        for numbering, is_text in zip(numberings, are_text, strict=True)
    ]
