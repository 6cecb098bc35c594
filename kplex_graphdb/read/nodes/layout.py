"""Opening a table of nodes in any container, and finding its header."""

import os
from collections.abc import Callable, Collection
from statistics import mode
from typing import TypeVar

from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.delimited.extent import is_ruler, line_after
from kplex_graphdb.read.files.delimited.header import TITLE_ROWS, Layout, past_units, with_header_at
from kplex_graphdb.read.files.delimited.row_table import RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, Row, sniff
from kplex_graphdb.read.files.delimited.text_table import TextTable
from kplex_graphdb.read.files.detect import detect
from kplex_graphdb.read.files.formats import parse
from kplex_graphdb.read.files.source import Source, open_source
from kplex_graphdb.read.files.xlsx import sheet_rows
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.contents import is_number
from kplex_graphdb.read.tables.frames import table_of
from kplex_graphdb.read.tables.table import Table

T = TypeVar("T")


def read_table(options: ReadOptions, names: Collection[str], columns: list[str], read: Callable[[Table], T]) -> T:
    """Return `read(table)`. `names` are the nodes of the edges, and `columns` those that the user asked for."""
    if not isinstance(options.nodes, str | os.PathLike):
        messages = Messages("The table of nodes", "row")
        return read(table_of(options.nodes, messages, Message("<nodes> also takes a path.")))
    with open_source(options.nodes, options.encoding) as source:
        return source.read_with(lambda _: read(_table_in(source, options, names, columns)))


def _table_in(source: Source, options: ReadOptions, names: Collection[str], columns: list[str]) -> Table:
    chosen, comment = options.format or detect(source), None
    if chosen == "xlsx":
        table = RowTable(source, sheet_rows(source, options.sheet, columns, of_nodes=True))
    elif chosen == "edges":
        dialect = sniff(source, options.delimiter)
        table, comment = TextTable.of(source, dialect), dialect.last_comment(source)
        if dialect.separator == BLANKS and not options.delimiter and _is_one_column(table.first_rows()):
            table = TextTable.of(source, sniff(source, ","))  # one column, whose names may contain spaces
    elif isinstance(found := parse(source, chosen, ReadOptions()), Table):
        return found
    else:
        raise source.refusal("<nodes> takes a table, such as CSV or Parquet, and this is a graph in {}.", chosen)
    if not (rows := [row for row in table.first_rows() if not is_ruler(row[1])]):
        raise source.error("the table of nodes is empty.")
    table = table.laid_out(_layout(source, rows, comment, options.header, names), options)
    named = table.header or []
    table.header = named + [f"column{number + 1}" for number in range(len(named), table.width)]
    return table


def _is_one_column(rows: list[Row]) -> bool:
    """Whether rows that were split at spaces are names below a one-word header, and not columns below a title."""
    widths = [len(cells) for _, cells in rows]
    return widths[:1] == [1] and (max(widths) <= 2 or len(set(widths[1:])) > 1)


def _layout(
    source: Source, rows: list[Row], comment: Row | None, has_header: bool | None, names: Collection[str]
) -> Layout:
    """The header is the first full row below any title, unless that row is already about a node."""
    first_node = next((at for at, (_, cells) in enumerate(rows[:TITLE_ROWS]) if any(c in names for c in cells[:2])), 0)
    filled = [sum(map(bool, cells)) for _, cells in rows]
    after_gap = max((at for at in range(1, first_node) if rows[at][0] > line_after(rows[at - 1])), default=0)
    usual = mode(filled[after_gap:])
    at = next(at for at in range(after_gap, len(rows)) if filled[at] >= min(usual, max(2, usual - 1)))
    cells = rows[at][1]
    if has_header or (has_header is None and not is_number(cells[0]) and not any(cell in names for cell in cells[:2])):
        return past_units(source, rows, with_header_at(source, rows, at, has_key=True))
    is_named = comment and comment[0] == rows[at][0] - 1 and len(comment[1]) == len(cells) > 1
    return Layout(rows[at][0], comment[1] if comment and is_named else None)
