"""Reading a table as a list of edges or, with `--key` and `--via`, as keys and the values that they share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.incidence import EMPTY, Incidence, SharedColumn, first_filled_rows
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message, mention
from kplex_graphdb.read.cells import PLACEHOLDERS
from kplex_graphdb.read.tables.columns import Columns
from kplex_graphdb.read.tables.ends import Pair, choose_ends
from kplex_graphdb.read.tables.numbering import new_numbering
from kplex_graphdb.read.tables.shapes import is_incidence_matrix, is_square_matrix
from kplex_graphdb.read.tables.spellings import Codes, normalised_names
from kplex_graphdb.read.tables.table import Table
from kplex_graphdb.read.tables.two_kinds import check_one_kind


def read_typed(table: Table, options: ReadOptions) -> Multigraph | Incidence:
    """Read a table that has named, typed columns. Raises if it looks like a matrix."""
    if table.width < 2:
        raise table.messages.error(f"an edge needs two columns, and there is {'one' if table.width else 'none'}.")
    if not options.columns and not options.via and table.width > 2:
        rows = [list(table.header or ()), *table.sample()]
        index_first = [row[-1:] + row[:-1] for row in rows]  # pandas stores its index last
        if any(map(is_square_matrix, (rows, rows[1:], index_first))) or is_incidence_matrix(rows[1:]):
            problem = Message(
                "this looks like a matrix, not a list of edges. Save a matrix as CSV for <format='matrix'>, or "
                "pass it as a SciPy sparse array. If it is a list of edges, name two columns with <columns>."
            )
            raise table.messages.error(problem)
    return read_shared(table, options) if options.via else read_edges(table, options)


def read_edges(table: Table, options: ReadOptions) -> Multigraph:
    return read_columns(table, edge_columns(table, options), options)


def edge_columns(table: Table, options: ReadOptions) -> Pair:
    for name in sorted({"key", "show"}.intersection(options.given())):
        problem = Message(
            "in a table, {} goes with <via>, which links the rows that share a value. For a list of edges, leave "
            "it out.",
            mention(name),
        )
        raise table.messages.error(problem)
    left, right = map(table.column, options.columns) if options.columns else choose_ends(table)
    return left, right


def read_columns(table: Table, columns: Pair, options: ReadOptions) -> Multigraph:
    [(names, codes)] = _numbered(table, [columns])
    ends = codes.reshape(-1, 2)
    if not options.columns:
        check_one_kind(table, columns, ends, len(names))
    properties = Columns(table, columns)
    return Multigraph(names, ends, properties.directions() if options.keeps_rows else True, edge_properties=properties)


def read_shared(table: Table, options: ReadOptions) -> Incidence:
    assert options.key is not None
    key, via = table.column(options.key), list(dict.fromkeys(map(table.column, options.via)))
    if key in via:
        problem = Message("the column {} is both <key> and <via>. Name two different ones.", table.label(key))
        raise table.messages.error(problem)
    shown = [] if options.show is None else [table.column(options.show)]
    (keys, key_codes), *others = _numbered(table, [(column,) for column in (key, *via, *shown)])
    key_column, *names = (table.label(column) if table.header else f"column{column + 1}" for column in (key, *via))
    columns = [SharedColumn(name, *numbered) for name, numbered in zip(names, others, strict=False)]
    for placeholder in sorted(PLACEHOLDERS.intersection(keys.tolist() if keys.dtype == object else [])):
        table.messages.note(
            f"{placeholder!r} in the column {key_column} is a name like any other, so all rows that have it are one "
            "node. If it stands for a missing value, remove those rows."
        )
    for column in columns:
        _warn_about_odd_values(table, column.name, column.values.tolist() if column.values.dtype == object else [])
    captions = _first_values(len(keys), key_codes, *others[-1]) if shown else None
    return Incidence(key_column, keys, key_codes, columns, captions, Columns(table, (key, *via)))


def _warn_about_odd_values(table: Table, column: str, values: list[Any]) -> None:
    for placeholder in sorted(PLACEHOLDERS.intersection(values)):
        table.messages.note(
            f"{placeholder!r} in the column {column} is a value like any other, and links the rows that have it. "
            "If it stands for a missing value, leave those cells empty."
        )
    if values and all(isinstance(value, str) and value[0] + value[-1] == "[]" for value in values):
        table.messages.note(f"each list in the column {column} counts as one value. Put each item in a row of its own.")


def _first_values(keys: int, key_codes: Codes, values: NDArray[Any], codes: Codes) -> NDArray[Any]:
    """For each key, the first cell of its rows that is not empty."""
    rows, captions = first_filled_rows(keys, key_codes, codes != EMPTY), np.full(keys, None, object)
    captions[rows >= 0] = values[codes[rows[rows >= 0]]]
    return captions


def _numbered(table: Table, id_spaces: Sequence[tuple[int, ...]]) -> list[tuple[NDArray[Any], Codes]]:
    """Number the cells in one pass over the table. Returns (distinct names, a code for each cell) for each id space.

    An id space is a set of columns that share one numbering. An empty cell in the first id space is an error.
    """
    columns = [column for space in id_spaces for column in space]
    are_text = [any(map(table.holds_text, space)) for space in id_spaces]
    numberings = [new_numbering(table.is_arrow(columns), is_text) for is_text in are_text]
    for block in table.blocks(columns, required=len(id_spaces[0])):
        cells = iter(block)
        for numbering, space in zip(numberings, id_spaces, strict=True):
            numbering.add([next(cells) for _ in space])
    nouns = [f"values of {table.label(space[0])}" if len(space) == 1 else "names" for space in id_spaces]
    return [
        normalised_names(*numbering.finish(), table.messages, is_text, table.line_with, noun)
        for numbering, is_text, noun in zip(numberings, are_text, nouns, strict=True)
    ]
