"""Detects a table's header, if it has one, and the line where its data rows begin."""

from dataclasses import dataclass, replace

from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.delimited.extent import are_units, is_ruler, line_after, margin
from kplex_graphdb.read.files.delimited.rows import Row
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.column_names import (
    are_a_pair,
    are_two_kinds,
    is_attribute_column,
    is_certain_header,
    is_node_header,
    named_ends,
)
from kplex_graphdb.read.tables.contents import contents_of, is_number
from kplex_graphdb.read.tables.spellings import folded

TITLE_ROWS = 10


@dataclass(frozen=True)
class Layout:
    first_line: int  # where the data rows begin, below any title or header
    header: list[str] | None = None
    possible_header: Row | None = None  # a first row read as an edge; reported later if its names never recur


def find_layout(messages: Messages, rows: list[Row], comment: Row | None, options: ReadOptions) -> Layout:
    """Find the header and the first data line, from the table's first `rows` and the last `comment` line above them."""
    wide = [row for row in rows if sum(map(bool, row[1])) > 1]
    is_new = len(wide) > 2 and not any(set(wide[0][1]).intersection(cells) - {""} for _, cells in wide[1:])
    if options.header is None and margin(wide[1:]) > margin(wide[:1]) and is_new:
        options = replace(options, header=True)  # it names a column that is empty
    left = 0 if comment else margin(wide)
    inside = [(line, cells[left:] or cells[-1:]) for line, cells in rows if not is_ruler(cells)] or rows
    layout = _layout(messages, inside, comment, options)
    return past_units(messages, rows, replace(layout, header=[""] * left + layout.header)) if layout.header else layout


def past_units(messages: Messages, rows: list[Row], layout: Layout) -> Layout:
    """Move the first data line past a ruler or a row of units below the header."""
    first_line, body = layout.first_line, [row for row in rows if row[0] >= layout.first_line]
    for at, (line, cells) in enumerate(body[:2]):
        if not is_ruler(cells) and cells != layout.header:
            if not are_units(cells, layout.header or [], [row for _, row in body[at + 1 :]]):
                break
            messages.note(f"{messages.unit} {line} was taken for a row of units, and skipped.")
        first_line = line_after(body[at])
    return Layout(first_line, layout.header)


def _layout(messages: Messages, rows: list[Row], comment: Row | None, options: ReadOptions) -> Layout:
    if options.named_columns:
        return _layout_by_names(messages, rows, comment, options)
    if (has_header := options.header) is False:
        return Layout(rows[0][0])
    at = _header_row(messages, rows)
    if at is None and options.weight is not None and not is_number(weight := str(options.weight)):
        at = next(
            (at for at, (_, cells) in enumerate(rows[:TITLE_ROWS]) if folded(weight) in map(folded, cells[2:])), None
        )
    if at is None and comment and _names_columns(comment, rows, is_requested=bool(has_header)):
        return Layout(rows[0][0], comment[1])
    if at is None and has_header:
        at = next((at for at, (_, cells) in enumerate(rows[:TITLE_ROWS]) if len(cells) > 1), 0)
    if at is not None:
        return with_header_at(messages, rows, at)
    at = _first_numeric(rows)
    first = rows[at][1][:2]
    return Layout(
        rows[at][0], possible_header=rows[at] if first == ["0", "1"] or not all(map(is_number, first)) else None
    )


def with_header_at(messages: Messages, rows: list[Row], at: int, has_key: bool = False) -> Layout:
    """Return the layout with `rows[at]` as the header. `has_key` says that the rows are no edges.

    R writes row names in a first column that has no header cell. If the rows look like that, an empty cell is added.
    """
    header, body = rows[at][1], [cells for _, cells in rows[at + 1 :]]
    if len(header) > 1 and max(map(len, body), default=0) == len(header) + 1:
        names, *others = contents_of([cells + [""] * len(header) for cells in body], len(header) + 1)
        left, right = (others[i] for i in named_ends(header) or (0, 1))
        longer = sum(len(cells) > len(header) for cells in body)  # an empty last cell makes a row shorter
        are_row_names = names.is_unique and (names.is_ascending or names.cells == ["1"] or not names.shared(others[0]))
        are_ends = left.kind == right.kind and (left.shared(right) or names.kind != left.kind or names.is_counter)
        is_counter = names.is_counter and 2 * longer > len(body) and header[0] and not names.shared(others[0])
        all_have_names = are_row_names and longer == len(body)
        if (all_have_names and (are_ends or has_key)) or (is_counter and (has_key or len(header) > 2)):
            header = ["", *header]
            if has_key and not names.is_counter:
                messages.note("each row has one more cell than the header, so the first was taken for R's row name.")
    return Layout(line_after(rows[at]), header)


def _layout_by_names(messages: Messages, rows: list[Row], comment: Row | None, options: ReadOptions) -> Layout:
    wanted = options.named_columns

    def count(cells: list[str]) -> int:
        return sum(folded(name).lstrip("#") in map(folded, cells) or name in cells for name in wanted)

    known = [count(cells) for _, cells in rows[:TITLE_ROWS]]
    if comment and count(comment[1]) > max(known):
        return Layout(rows[0][0], comment[1])
    if max(known):  # one match is enough: `Table.column` reports a missing name later, with a suggestion
        return with_header_at(messages, rows, known.index(max(known)), has_key=bool(options.via))
    line, cells = next((row for row in rows if len(row[1]) > 1), rows[0])
    advice = Message(" For a matrix, add <format='matrix'>.") if set(wanted) == {"row", "column"} else ""
    facts = " and ".join(wanted), ", ".join(cells[:12]), advice
    raise messages.refusal("no header has the columns {}. This row has: {}.{}", *facts, line=line)


def _names_columns(comment: Row, rows: list[Row], is_requested: bool) -> bool:
    """Whether the comment is a header, with a name for each column.

    With only two columns, the comment is used only if the user gave --header (`is_requested`).
    """
    names, first = comment[1], rows[0][1]
    if len(names) != max(len(cells) for _, cells in rows) or any(map(is_number, names)) or recurs(comment, rows):
        return False
    is_paired = any(are_a_pair(one, other) for at, one in enumerate(names[:30]) for other in names[at + 1 : at + 3])
    if is_requested:
        return is_paired and (any(map(is_number, first)) or recurs(rows[0], rows[1:]))
    return len(names) > 2 and is_paired


def _header_row(messages: Messages, rows: list[Row]) -> int | None:
    for at, (_, cells) in enumerate(rows[:TITLE_ROWS]):
        titles_only = all(len(above) != len(cells) for _, above in rows[:at])
        if named_ends(cells) and (titles_only or (at <= 2 and not recurs(rows[0], rows[1:]))):
            return at
    wide = [at for at, (_, cells) in enumerate(rows[:TITLE_ROWS]) if len(cells) > 1 and any(cells[:2])]
    for at in wide[:3]:
        cells, body = rows[at][1], [cells for _, cells in rows[at + 1 :]]
        if any(len(above) == len(cells) and any(above[:2]) for _, above in rows[:at]):
            break
        if _is_pandas_default(cells, body):
            if cells[0]:
                _note_header(messages, rows[at])
            return at
        if any(map(is_number, cells)):
            break
        is_title = bool(body) and len(cells) > max(map(len, body)) and not is_certain_header(cells)
        if is_title or recurs(rows[at], rows[at + 1 :]):
            continue
        if _are_column_names(cells, body) or _is_above_brackets(cells, body):
            return at
        above_numbers = any(all(len(row) > i and is_number(row[i]) for row in body) for i in range(len(cells)))
        if body and (above_numbers or (at == wide[0] > 0 and len(body) > 1)):  # or the row follows a title
            is_sure = (len(cells) > 2 and any(map(is_attribute_column, cells))) or are_two_kinds(cells[0], cells[1])
            is_sure |= all(cell.lower().endswith("_id") for cell in cells[:2])
            if not is_sure and not any(map(are_a_pair, cells, cells[1:])):
                _note_header(messages, rows[at])
            return at
    return None


def _are_column_names(cells: list[str], body: list[list[str]]) -> bool:
    is_pair_with_properties = (
        len(cells) > 2 and are_a_pair(cells[0], cells[1]) and all(map(is_attribute_column, cells[2:]))
    )
    return (
        is_node_header(cells) or is_certain_header(cells) or is_pair_with_properties
    ) and not _shares_prefix_with_data(cells, body)


def _note_header(messages: Messages, row: Row) -> None:
    messages.doubt("{} {} was taken for a header. If it is an edge, give <header=False>.", messages.unit, row[0])


def _is_pandas_default(cells: list[str], body: list[list[str]]) -> bool:
    """Whether this is pandas' default header.

    That is `0,1` above names that are not numbers, `,0,1` above an index, or `0,1,2` above fractional weights.
    """
    numbers = cells[1:] if not cells[0] else cells
    if len(numbers) < 2 or numbers != list(map(str, range(len(numbers)))) or not body:
        return False
    is_above_fractions = len(cells) > 2 and len(body) > 2 and all("." in "".join(row[2:3]) for row in body)
    return not cells[0] or is_above_fractions or not any(is_number(cell) for row in body for cell in row[:2])


def _is_above_brackets(cells: list[str], body: list[list[str]]) -> bool:
    """Whether this row is a header above lists, or above Neo4j Browser's nodes such as `(:Person {name: Ann})`."""
    columns = ((0, ("(:", "({", "{")), (1, ("[",)))
    return bool(body) and any(
        cells[at].isidentifier() and all("".join(row[at : at + 1]).startswith(marks) for row in body)
        for at, marks in columns
    )


def _first_numeric(rows: list[Row]) -> int:
    """Return the index of the first numeric row if the table is a text title followed by numeric rows, else 0."""
    numeric = [len(cells) > 1 and is_number(cells[0]) and is_number(cells[1]) for _, cells in rows]
    at = numeric.index(True) if any(numeric) else 0
    titles = all(len(cells) == 1 or len(cells) > len(rows[at][1]) for _, cells in rows[:at])
    return at if at <= TITLE_ROWS and titles and all(numeric[at:]) and not is_number(rows[0][1][0]) else 0


def recurs(row: Row, others: list[Row]) -> bool:
    """Whether one of the row's first two cells is also among the first two of a different row, as a node would be."""
    names = set(row[1][:2]) - {""}
    return any(names.intersection(cells[:2]) and cells != row[1] for _, cells in others)


def _shares_prefix_with_data(cells: list[str], body: list[list[str]]) -> bool:
    """Whether a later row's first cell matches apart from its number: `user1,user2` above `user3,user4` is data."""
    stem = cells[0].rstrip("0123456789")
    return any(row[0].rstrip("0123456789") == stem and row != cells for row in body)
