"""Reading a table as a list of edges or, with `--key` and `--via`, as keys and the values that they share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import distinct
from kplex_graphdb.data.incidence import Incidence, SharedColumn
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.properties import PropertiesOfNodes, Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import mention
from kplex_graphdb.read.tables.columns import Columns
from kplex_graphdb.read.tables.decode import Decoded, decode
from kplex_graphdb.read.tables.ends import Pair, choose_ends
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.read.tables.shapes import is_incidence_matrix, is_square_matrix
from kplex_graphdb.read.tables.spellings import PLAIN_INTEGER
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
            raise table.messages.refusal(
                "this looks like a matrix, not a list of edges. Save a matrix as CSV for <format='matrix'>, or "
                "pass it as a SciPy sparse array. If it is a list of edges, name two columns with <columns>."
            )
    return read_shared(table, options) if options.via else read_edges(table, options)


def read_edges(table: Table, options: ReadOptions) -> Multigraph:
    return read_columns(table, edge_columns(table, options), options)


def edge_columns(table: Table, options: ReadOptions) -> Pair:
    for name in sorted({"key", "show"}.intersection(options.given())):
        raise table.messages.refusal(
            "in a table, {} goes with <via>, which links the rows that share a value, or with <nodes>. For a list of "
            "edges alone, leave it out.",
            mention(name),
        )
    left, right = map(table.column, options.columns) if options.columns else choose_ends(table)
    return left, right


def read_columns(table: Table, columns: Pair, options: ReadOptions) -> Multigraph:
    ends = decode(table, columns, *table.numbered([columns])[0])
    mention_skipped(table, ends, columns)
    if not options.columns:
        check_one_kind(table, columns, ends.codes, len(ends.values))
    properties = Columns(table, columns, ends.rows)
    is_directed = properties.directions() if options.keeps_rows else True
    return Multigraph(ends.values, ends.codes, is_directed, edge_properties=properties)


def read_shared(table: Table, options: ReadOptions) -> Incidence:
    assert options.key is not None
    key, via = table.column(options.key), list(dict.fromkeys(map(table.column, options.via)))
    if key in via:
        raise table.messages.refusal(
            "the column {} is both <key> and <via>. Name two different ones.", table.label(key)
        )
    shown = [] if options.show is None else [[table.column(options.show)]]
    numbered = table.numbered([[key], *([column] for column in via), *shown])
    keys = decode(table, [key], *numbered[0], is_key=True)
    key_column, *names = (table.label(column) if table.header else f"column{column + 1}" for column in (key, *via))
    columns, place = [], np.full(keys.of_rows, -1)  # each row's position among those that have a key
    place[keys.rows] = np.arange(len(keys.codes))
    for name, column, cells in zip(names, via, numbered[1:], strict=False):
        values, codes, rows, _ = decode(table, [column], *cells)
        if (keyless := place[rows] < 0).any():
            row, cure = int(np.arange(keys.of_rows)[rows][keyless.argmax()]), "Remove the rows that lack a node's name."
            raise table.messages.error(f"the column {key_column} is empty here. {cure}", table.line_of(row))
        columns.append(SharedColumn(name, values, codes[:, 0], place[rows]))
    mention_skipped(table, keys, [key])
    captions = captions_of(table, shown[0][0], *numbered[-1], keys) if shown else None
    properties = Columns(table, (key, *via), keys.rows)
    of_keys = PropertiesOfNodes(properties, keys.codes[:, 0], len(keys.values))
    return Incidence(key_column, keys.values, keys.codes[:, 0], columns, captions, properties, of_keys)


def captions_of(table: Table, column: int, cells: NDArray[Any], codes: Codes, keys: Decoded) -> NDArray[Any]:
    """For each key, the first cell of its rows that is not empty."""
    if cells.dtype == object:
        are_integers = not table.holds_text(column) and all(PLAIN_INTEGER.fullmatch(c or "0") for c in cells)
        cells = name_array(None if cell == "" else int(cell) if are_integers else cell for cell in cells)
    first = Property(cells, codes[keys.rows]).first_of_each(keys.codes[:, 0], len(keys.values))
    return first.values[first.codes]


def mention_skipped(table: Table, read: Decoded, columns: Sequence[int]) -> None:
    """Count the rows that lack a name. Raises if all do."""
    skipped = 0 if isinstance(read.rows, slice) else read.of_rows - len(distinct(read.rows))
    where = f"the column {' or '.join(map(table.label, columns))}"
    if skipped and not len(read.codes):
        raise table.messages.error(f"every row lacks a name in {where}. Check that these are the right columns.")
    if skipped:
        table.messages.note(f"skipped {skipped:,} of {read.of_rows:,} rows, in which {where} is empty or missing.")
