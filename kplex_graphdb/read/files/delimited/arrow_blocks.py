"""A fast path that parses a block of lines with Arrow, used only when the result is sure to equal `Dialect.rows`."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from kplex_graphdb.read.files.delimited.row_table import RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, COMMENT_MARKS, SURE_COMMENT, Dialect
from kplex_graphdb.read.tables.arrow_numbering import as_numpy

_MARKED_LINE = re.compile(r"\n([^\S\n]*+(?:#|%|//).*)")
_SURE_COMMENT_LINE = re.compile(rf"(?m)\n([^\S\n]*+{SURE_COMMENT.pattern}.*)")
_QUOTE, _LINE_FEED = ord('"'), ord("\n")


def parse_regular(block: str, dialect: Dialect, table: RowTable, columns: Sequence[int]) -> list[Any] | None:
    """Return the given columns as Arrow arrays, or None if the block must be parsed by `Dialect.rows` instead.

    That includes blocks with comments, irregular quotes, rows of another width, a repeated header, or a blank row.
    """
    separator, beyond = dialect.separator, range(table.width, table.fields)  # the cells after a last separator
    if dialect.has_tuples or len(separator.encode()) > 1 or _has_comments(block, dialect):
        return None
    data = _single_spaced(block) if separator == BLANKS else block.encode()
    if data is None or max(columns) >= min(table.width, table.fields) or not _has_plain_quotes(data, separator):
        return None
    if (parsed := _parse(data, separator, table.fields, [*columns, *beyond])) is None:
        return None
    has_spaces = separator != BLANKS and (b" " in data or (b"\t" in data and separator != "\t"))
    if has_spaces or not block.isascii() or b'"' in data:
        parsed = [pc.utf8_trim_whitespace(cells) for cells in parsed]
    lengths, *too_far = (as_numpy(pc.binary_length(cells), np.int32) for cells in parsed[:1] + parsed[len(columns) :])
    has_blank_row = not lengths.all() and re.search(rf'\n[\s"{re.escape(separator)}]+\n', "\n" + block)
    repeats_header = table.header is not None and _holds(parsed[0], lengths, table.header[columns[0]])
    return None if has_blank_row or repeats_header or any(map(np.any, too_far)) else parsed[: len(columns)]


def as_strings(cells: list[str]) -> Any:
    """Build an Arrow string array from buffers, because `pa.array` would import pandas if it is installed."""
    encoded = [cell.encode() for cell in cells]
    starts = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.Array.from_buffers(pa.string(), len(cells), [None, pa.py_buffer(starts), pa.py_buffer(b"".join(encoded))])


def _holds(cells: Any, lengths: np.ndarray, text: str) -> bool:
    return bool((lengths == len(text.encode())).any()) and pc.any(pc.is_in(cells, as_strings([text]))).as_py()


def _has_comments(block: str, dialect: Dialect) -> bool:
    if not any(mark[0] in block for mark in COMMENT_MARKS):
        return False
    marked = _SURE_COMMENT_LINE if dialect.names_have_comment_marks else _MARKED_LINE
    has_remark = dialect.separator == BLANKS and re.search(r"[#%][ \t]", block)
    return bool(has_remark or any(dialect.is_comment(line[1]) for line in marked.finditer("\n" + block)))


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
    if b'"' not in data:
        return True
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
