"""A fast path that parses a block of lines with Arrow, used only when the result is sure to equal `Dialect.rows`."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from kplex_graphdb.read.files.delimited.row_table import RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, COMMENT_MARKS, SPREADSHEET_ERROR, SURE_COMMENT, Dialect
from kplex_graphdb.read.tables.arrow_numbering import as_numpy

_MARKED_LINE = re.compile(r"\n[^\S\n]*+(?:#|%|//)")
_SURE_COMMENT_LINE = re.compile(rf"(?m)\n[^\S\n]*+{SURE_COMMENT.pattern}")
_QUOTE, _LINE_FEED = ord('"'), ord("\n")


def parse_regular(
    block: str, dialect: Dialect, table: RowTable, columns: Sequence[int], required: int
) -> list[Any] | None:
    """Return the given columns as Arrow arrays, or None if the block must be parsed by `Dialect.rows` instead.

    That includes blocks with comments, irregular quotes, rows of another width, a repeated header, or an empty cell
    in one of the first `required` columns.
    """
    separator = dialect.separator
    if dialect.has_tuples or len(separator.encode()) > 1 or _has_comments(block, dialect):
        return None
    data = _single_spaced(block) if separator == BLANKS else block.encode()
    if data is None or (b'"' in data and not _has_plain_quotes(data, separator)):
        return None
    parsed = _parse(data, separator, table.width, columns) or _with_last_separator(
        data, separator, table.width, columns
    )
    if parsed is None:
        return None
    if (
        not block.isascii()
        or b'"' in data
        or (separator != BLANKS and (b" " in data or (b"\t" in data and separator != "\t")))
    ):
        parsed = [pc.utf8_trim_whitespace(cells) for cells in parsed]
    lengths = [as_numpy(pc.binary_length(cells), np.int32) for cells in parsed[:required]]
    repeats_header = table.header is not None and _holds(parsed[0], lengths[0], table.header[columns[0]])
    return None if repeats_header or not all(map(np.all, lengths)) else parsed


def as_arrays(rows: list[list[str]], width: int) -> list[Any]:
    """Convert rows of cells to one Arrow array for each column."""
    return [_strings([row[column] for row in rows]) for column in range(width)]


def _strings(cells: list[str]) -> Any:
    """Build an Arrow string array from buffers, because `pa.array` would import pandas if it is installed."""
    encoded = [cell.encode() for cell in cells]
    starts = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.Array.from_buffers(pa.string(), len(cells), [None, pa.py_buffer(starts), pa.py_buffer(b"".join(encoded))])


def _holds(cells: Any, lengths: np.ndarray, text: str) -> bool:
    return bool((lengths == len(text.encode())).any()) and pc.any(pc.is_in(cells, _strings([text]))).as_py()


def _has_comments(block: str, dialect: Dialect) -> bool:
    if not any(mark[0] in block for mark in COMMENT_MARKS):
        return False
    comment = _SURE_COMMENT_LINE if dialect.names_have_comment_marks else _MARKED_LINE
    has_remark = dialect.separator == BLANKS and re.search(r"[#%][ \t]", block)
    return bool(has_remark or comment.search("\n" + block) or SPREADSHEET_ERROR.search(block))


def _single_spaced(block: str) -> bytes | None:
    """Return the block with exactly one space between cells, and none at the start or end of a line.

    Returns None if quotes or NetworkX's `{...}` attributes make that rewrite unsafe.
    """
    if "{" in block and "{" in (block := block.replace(" {}\n", "\n")):
        return None
    data = block.encode()
    if b'"' in data and b"\t" in data:
        return None
    data = data.replace(b"\t", b" ")
    marks = np.frombuffer(data, np.uint8) <= ord(" ")
    if not marks[0] and not (marks[1:] & marks[:-1]).any():
        return data
    return (
        None if b'"' in data else re.sub(rb"  +", b" ", data).replace(b" \n", b"\n").replace(b"\n ", b"\n").lstrip(b" ")
    )


def _has_plain_quotes(data: bytes, separator: str) -> bool:
    """Whether quotes enclose whole cells, as RFC 4180 requires. Arrow silently accepts misplaced quotes."""
    text = np.frombuffer(data, np.uint8)
    quotes, border = np.flatnonzero(text == _QUOTE), [_QUOTE, _LINE_FEED, ord(separator)]
    if len(quotes) % 2 or not (
        np.isin(text[quotes[::2] - 1], border).all() and np.isin(text[quotes[1::2] + 1], border).all()
    ):
        return False
    # In a space-separated file, a quoted cell may not span lines.
    return separator != BLANKS or not (quotes.searchsorted(np.flatnonzero(text == _LINE_FEED)) % 2).any()


def _parse(data: bytes, separator: str, width: int, columns: Sequence[int]) -> list[Any] | None:
    names, wanted = list(map(str, range(width))), [str(column) for column in dict.fromkeys(columns)]
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(use_threads=False, column_names=names, block_size=len(data) + 1),
            csv.ParseOptions(delimiter=separator, newlines_in_values=True),
            csv.ConvertOptions(
                check_utf8=False, column_types=dict.fromkeys(wanted, pa.string()), include_columns=wanted
            ),
        )
    except (pa.ArrowException, ValueError):
        return None
    return [table[str(column)].chunk(0) for column in columns] if table.num_rows and table[0].num_chunks == 1 else None


def _with_last_separator(data: bytes, separator: str, width: int, columns: Sequence[int]) -> list[Any] | None:
    """Parse a block in which every row ends with a separator, as some programs write it. Otherwise return None."""
    if data.count(separator.encode() + b"\n") != data.count(b"\n"):
        return None
    return _parse(data, separator, width + 1, columns)
