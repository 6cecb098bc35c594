"""Opening a table of nodes in any container, and finding its header and its column of ids."""

import os
import re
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
from kplex_graphdb.read.tables.contents import contents_of, is_number
from kplex_graphdb.read.tables.frames import table_of
from kplex_graphdb.read.tables.spellings import as_seen
from kplex_graphdb.read.tables.table import Table

T = TypeVar("T")

_SAMPLED_CELLS = 200_000
_ID = re.compile(r"(?i)(?:node|vertex)?[ _]?(?:id|key)|node|vertex|.*:ID(?:\(.*\))?")


def read_table(options: ReadOptions, names: Collection[str], columns: list[str], read: Callable[[Table], T]) -> T:
    """Return `read(table)`. `names` are the nodes of the edges, and `columns` those that the user asked for."""
    if not isinstance(options.nodes, str | os.PathLike):
        return read(
            table_of(options.nodes, Messages("The table of nodes", "row"), Message("<nodes> also takes a path."))
        )
    with open_source(options.nodes, options.encoding) as source:
        return source.read_with(lambda _: read(_table_in(source, options, names, columns)))


def _table_in(source: Source, options: ReadOptions, names: Collection[str], columns: list[str]) -> Table:
    chosen, comment = options.format or detect(source), None
    if chosen == "xlsx":
        table = RowTable(source, sheet_rows(source, options.sheet, columns, of_nodes=True))
    elif chosen == "edges":
        dialect = sniff(source, options.delimiter)
        table, comment = TextTable.of(source, dialect), dialect.last_comment(source)
        widths = [len(cells) for _, cells in table.first_rows()]
        if (
            dialect.separator == BLANKS
            and not options.delimiter
            and widths
            and widths[0] == 1
            and _is_one_column(widths)
        ):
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


def _is_one_column(widths: list[int]) -> bool:
    """Whether rows of these numbers of words are one column of names, and not columns below a title."""
    return max(widths) <= 2 or len(set(widths[1:])) > 1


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


def id_column(table: Table, names: Collection[str], key: int | None) -> int:
    """The column `key` if there is one, or else the column whose values are the `names`. Raises if that is unclear."""
    contents = contents_of(table.sample(_SAMPLED_CELLS // max(table.width, 1)), table.width)
    possible = [at for at, each in enumerate(contents) if 2 * len(each.values) > len(each.cells)]
    matches = {at: sum(as_seen(value) in names for value in contents[at].values) for at in possible}
    best = max(matches.values(), default=0)
    close = [at for at in possible if 2 * matches[at] > best or not names]
    if key is not None:
        if best and not any(as_seen(value) in names for value in contents[key].values):
            raise table.messages.refusal(
                "no value of the column {} names a node, but those of {} do. Give that as <key>, or leave it out.",
                table.label(key),
                table.label(close[0]),
            )
        return key
    close = [at for at in close if table.header and table.header[at]] or close  # and not the rows' numbers
    likely = (
        [at for at in close if _ID.fullmatch(table.label(at))]
        or [at for at in close if contents[at].is_unique]
        or close
    )
    rivals = [at for at in likely if names and contents[at].all_cells != contents[likely[0]].all_cells]
    if not likely or any(matches[at] >= matches[likely[0]] for at in rivals):
        labels = ", ".join(map(table.label, likely or range(min(table.width, 12))))
        cure = Message("Name the column of ids with <key>.")
        raise table.messages.error(
            f"{'each' if likely else 'none'} of the columns {labels} holds the nodes' names. " + cure
        )
    if not names or any(
        contents[at].all_cells != contents[likely[0]].all_cells for at in close if matches[at] >= matches[likely[0]]
    ):
        table.messages.doubt("the column {} was taken for the ids. Give <key> to choose.", table.label(likely[0]))
    return likely[0]
