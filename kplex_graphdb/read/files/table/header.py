"""Where a table's edges begin, and which two columns hold their ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.table.rows import Row

_TITLE_ROWS = 10
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d+)(?:[eE][-+]?\d+)?|\d[\d/.:T+Z -]{5,}")  # dates too
_THING = r"(?:node|vertex|user|account|person|name|id|label|key)*"
_SOURCE = re.compile(rf"{_THING}(?:source|src|from|start|sender|origin){_THING}")
_TARGET = re.compile(rf"{_THING}(?:target|tgt|dst|dest|destination|to|end|receiver|recipient){_THING}")
_NOT_AN_END = re.compile(
    r"|(?:edge|row)?(?:id|index|no|nr)|unnamed\d*|weight|type|label|(?:start|end)?(?:date|time)+(?:stamp)?|amount|count"
)
_COLUMN_WORD = re.compile(
    r"(?:node|vertex|user|account|person|people|name|id|friend|follower|followee|followed|member|author|actor"
    r"|character|customer|contact|neighbou?r|parent|child|head|tail|subject|object|gene|protein|page|item|payer"
    r"|payee|caller|callee|left|right|first|second|numeric|other|quelle|ziel|von|nach)+[12ab]?"
)


@dataclass(frozen=True)
class Layout:
    first_line: int  # of the edges
    columns: tuple[int, int] = (0, 1)
    header: list[str] | None = None
    possible_header: Row | None = None  # a first row that is a header only if its names never come again
    candidates: tuple[int, ...] = ()  # the columns that could be ends, by their names


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _plain(cell: str) -> str:
    """A column's name without case, punctuation, or what neo4j-admin writes around it."""
    if admin := re.search(r":(start|end)_id", cell.lower()):
        return admin[1]
    return re.sub(r"[\W_]", "", cell.lower())


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    names = [_plain(cell) for cell in cells]
    for pair in (("source", "target"), (_SOURCE, _TARGET)):
        found = [[i for i, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in pair]
        if all(found):
            return found[0][0], found[1][0]
    return None


def find_layout(source: Source, rows: list[Row], header: bool | None, columns: Sequence[str | int] | None) -> Layout:
    """`rows` are the first rows of the table. `header` and `columns` are what the user said, if anything."""
    if columns and not all(str(column).isdecimal() for column in columns):
        return _layout_by_names(source, rows, [str(column) for column in columns])
    at = None if header is False else _header_row(source, rows, insisted=bool(header))
    chosen = (int(columns[0]) - 1, int(columns[1]) - 1) if columns else None
    if at is not None:
        ends = chosen or _end_columns(source, rows[at])
        return Layout(_line_after(rows[at]), (ends[0], ends[1]), rows[at][1], candidates=ends)
    at = 0 if header is False else _first_numeric(rows)
    possible_header = rows[at] if header is None and not all(map(is_number, rows[at][1][:2])) else None
    return Layout(rows[at][0], chosen or (0, 1), possible_header=possible_header)


def _line_after(row: Row) -> int:
    return row[0] + 1 + "".join(row[1]).count("\n")


def _layout_by_names(source: Source, rows: list[Row], wanted: list[str]) -> Layout:
    for line, cells in rows[:_TITLE_ROWS]:
        names = [cell.casefold() for cell in cells]
        if all(name.casefold() in names for name in wanted):
            return Layout(
                _line_after((line, cells)),
                (names.index(wanted[0].casefold()), names.index(wanted[1].casefold())),
                cells,
            )
    line, cells = next((row for row in rows if len(row[1]) > 1), rows[0])
    raise source.error(
        f"no header has the columns {' and '.join(wanted)}. This row has: {', '.join(cells[:12])}.", line
    )


def _first_numeric(rows: list[Row]) -> int:
    """Where rows of numbers begin, below a title in words; zero if the table is not like that."""
    numeric = [len(cells) > 1 and is_number(cells[0]) and is_number(cells[1]) for _, cells in rows]
    at = numeric.index(True) if any(numeric) else 0
    titles = all(len(cells) == 1 or len(cells) > len(rows[at][1]) for _, cells in rows[:at])
    return at if at <= _TITLE_ROWS and titles and all(numeric[at:]) and not is_number(rows[0][1][0]) else 0


def _header_row(source: Source, rows: list[Row], insisted: bool) -> int | None:
    for at, (_, cells) in enumerate(rows[:_TITLE_ROWS]):
        titles_only = all(len(above) != len(cells) for _, above in rows[:at])
        if named_ends(cells) and (titles_only or (at <= 2 and not _recurs(rows[0], rows[1:]))):
            return at
    wide = [at for at, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if len(cells) > 1]
    if insisted:
        return wide[0] if wide else 0
    for at in wide[:3]:
        cells, body = rows[at][1], [cells for _, cells in rows[at + 1 :]]
        if any(map(is_number, cells)) or any(len(above) == len(cells) for _, above in rows[:at]):
            break
        if _recurs(rows[at], rows[at + 1 :]) or (body and len(cells) > max(map(len, body))):
            continue
        if all(_COLUMN_WORD.fullmatch(_plain(cell)) for cell in cells[:2]) and not _same_kind(cells, body):
            return at
        above_numbers = any(all(len(row) > i and is_number(row[i]) for row in body) for i in range(len(cells)))
        if body and (above_numbers or (at == wide[0] > 0 and len(body) > 1)):  # the second: below a title
            if len(cells) == 2 or not any(_NOT_AN_END.fullmatch(_plain(cell)) for cell in cells):
                source.note(f"line {rows[at][0]} was taken for a header. If it is an edge, give --no-header.")
            return at
    return None


def _recurs(row: Row, others: list[Row]) -> bool:
    names = set(row[1][:2]) - {""}
    return any(names.intersection(cells[:2]) and cells != row[1] for _, cells in others)


def _same_kind(cells: list[str], body: list[list[str]]) -> bool:
    """`user1,user2` is no header above `user3,user4`."""
    stem = cells[0].rstrip("0123456789")
    return any(row[0].rstrip("0123456789") == stem and row != cells for row in body)


def _end_columns(source: Source, header: Row) -> tuple[int, ...]:
    line, cells = header
    if named := named_ends(cells):
        return named
    ends = [i for i, cell in enumerate(cells) if len(cells) == 2 or not _NOT_AN_END.fullmatch(_plain(cell))]
    half_named = len(cells) > 2 and bool({"source", "target"} & set(map(_plain, cells)))
    if len(ends) < 2 or half_named:
        raise source.error(f"which of {', '.join(cells[:12])} are an edge's ends? Name two with --columns.", line)
    return tuple(ends)
