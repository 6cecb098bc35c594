"""Edge lists and tables: an edge a row, with any separator, and with or without a header."""

import dataclasses
import io
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import number_integers
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.files.names import named_graph
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.table.ambiguity import SAMPLE_ROWS, check_columns, is_matrix, mention_odd_names
from kplex_graphdb.read.files.table.header import Layout, find_layout, is_number, named_ends
from kplex_graphdb.read.files.table.rows import BLANKS, SPREADSHEET_ERROR, Dialect, Row, sniff


def read_edge_list(
    source: Source,
    delimiter: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
) -> NamedGraph:
    dialect = sniff(source, delimiter)
    sample = list(itertools.islice(dialect.rows(source, source.lines()), SAMPLE_ROWS))
    if not sample:
        return NamedGraph.from_edges([])
    if header is None and _comment_names_the_columns(source):
        header = None if named_ends(sample[0][1]) else False
    elif not columns and is_matrix([cells for _, cells in sample]):
        raise source.error(
            "this looks like an adjacency matrix, not a list of edges. Give --format matrix if it is one, "
            "or --columns 1,2 if it is not.",
            sample[0][0],
        )
    layout = find_layout(source, sample, header, columns)
    if not columns and not (layout.header and named_ends(layout.header)):
        layout = dataclasses.replace(layout, columns=check_columns(source, sample, layout, dialect.separator))
    widths = Counter(len(cells) for line, cells in sample if line >= layout.first_line)
    width = len(layout.header or ()) or max(widths, key=widths.__getitem__)
    table = _Table(source, dialect, layout, width, lenient=bool(columns))
    return table.read(may_start_with_counts=header is None and not layout.header and not columns)


def _comment_names_the_columns(source: Source) -> bool:
    """As in SNAP's `# FromNodeId ToNodeId`, or KONECT's `% sym unweighted`: then all rows are edges."""
    comments = list(itertools.takewhile(lambda line: line.startswith(("#", "%")), source.first_lines()))
    if comments and re.match(r"%\s*bip\b", comments[0]):
        raise source.error(
            "this KONECT graph is bipartite: its two columns number different nodes. "
            "To join them anyway, give --no-header.",
            1,
        )
    return any(
        re.match(r"%\s*a?sym\b", line) or (named_ends(line[1:].split()) == (0, 1) and len(line.split()) < 6)
        for line in comments
    )


class _Table:
    def __init__(self, source: Source, dialect: Dialect, layout: Layout, width: int, lenient: bool) -> None:
        self._source, self._dialect, self._layout = source, dialect, layout
        self._width, self._lenient = max(width, 2), lenient

    def read(self, may_start_with_counts: bool) -> NamedGraph:
        if may_start_with_counts and (counts := self._counts_row()):
            with suppress(InputError):
                body = _Table(self._source, self._dialect, Layout(counts[0] + 1), self._width, False).read(False)
                if self._are_counts(counts, body):
                    return body
        numbers = self._integers()
        if numbers is not None:
            return NamedGraph.from_ends(*number_integers(numbers, overwrite=True))
        graph = named_graph(self._pairs())
        mention_odd_names(self._source, graph, self._layout)
        return graph

    def _counts_row(self) -> Row | None:
        """A first row `n m` or `n n m`, if m is the number of rows below it."""
        rows = self._rows()
        line, cells = next(rows, (0, []))
        if not (1 < len(cells) <= 3 and all(map(str.isdecimal, cells)) and len(set(cells[:-1])) == 1):
            return None
        edges = int(cells[-1][:19])
        if edges < 3:
            return None
        below = -line
        for block in self._source.blocks():
            below += block.count("\n") - len(re.findall(r"^[ \t]*\n", block, re.MULTILINE) if "\n\n" in block else ())
            if below > edges:
                return None
        return (line, cells) if below == edges else None

    def _are_counts(self, row: Row, body: NamedGraph) -> bool:
        line, (n, *_, m) = row[0], map(int, row[1])
        if not all(isinstance(name, int) for name in body.names[:1].tolist()) or not body.node_count:
            return False
        if not body.node_count <= n <= int(body.names.max()) + 1 or body.names.max() > n:
            return False
        counts = len(row[1]) != self._width or m > n
        self._source.note(
            f"line {line} was taken for the counts of nodes and edges. If it is an edge, give --no-header."
            if counts
            else f"line {line} was read as an edge. If it holds the counts of nodes and edges, give --header."
        )
        return counts

    def _blocks(self) -> Iterator[str]:
        skip = self._layout.first_line - 1
        for block in self._source.blocks():
            if skip:
                parts = block.split("\n", skip)
                block, skip = parts[-1], skip - len(parts) + 1
            yield block

    def _integers(self) -> NDArray[np.integer] | None:
        """The fast path, for a table whose rows all have plain integers for ends and the same shape."""
        blank = self._dialect.separator == BLANKS
        gap = r"[ \t]++" if blank else re.escape(self._dialect.separator)
        other = r'[^\s"#%]++' if blank else rf'[^\n"#%{gap}]*+'
        name = r"(?:[1-9][0-9]{0,17}+|0)"
        if max(self._layout.columns) >= self._width:
            return None
        cells = gap.join(name if i in self._layout.columns else other for i in range(self._width))
        regular = re.compile(rf"(?: *+{cells}[ \t]*+\n|\n|[#%] [^\n]*+\n)*+")
        numbers = array("I")  # it grows in place, and is widened only if a name needs that
        for block in self._blocks():
            if not regular.fullmatch(block):
                return None
            if "#" in block or "%" in block:
                block = re.sub(r"[#%].*", "", block)
            if block.strip():
                delimiter = None if blank else self._dialect.separator
                part = np.loadtxt(io.StringIO(block), np.int64, None, delimiter, usecols=self._layout.columns, ndmin=2)
                if part.max() >= 2**32 and numbers.typecode == "I":
                    numbers = array("q", numbers)
                numbers.frombytes(part.astype(numbers.typecode).tobytes())
        return np.frombuffer(numbers, numbers.typecode).reshape(-1, 2)

    def _rows(self) -> Iterator[Row]:
        lines = (line for block in self._blocks() for line in block.split("\n")[:-1])
        return self._dialect.rows(self._source, lines, self._layout.first_line)

    def _pairs(self) -> Iterator[tuple[str, str]]:
        (left, right), header = self._layout.columns, self._layout.header
        for line, cells in self._rows():
            if cells == header:  # files that were joined repeat it
                continue
            if len(cells) <= max(left, right) or not cells[left] or not cells[right]:
                raise self._source.error(
                    f"an edge needs two names, and this row has {_shown(cells)}. Mend the row, or start it with "
                    "`# ` to skip it. If the table was misjudged, give --header, --columns or --delimiter.",
                    line,
                )
            if len(cells) != self._width and not self._lenient and not self._has_optional_cells(cells):
                raise self._source.error(
                    f"this row has {len(cells)} cells ({_shown(cells)}) where others have {self._width}. Put names "
                    "that hold the separator in double quotes. If the rest of a row does not matter, give --columns.",
                    line,
                )
            if "#" in cells[left] + cells[right] and any(map(SPREADSHEET_ERROR.match, (cells[left], cells[right]))):
                raise self._source.error(f"a spreadsheet's error stands for a name ({_shown(cells)}). Mend it.", line)
            yield cells[left], cells[right]

    def _has_optional_cells(self, cells: list[str]) -> bool:
        """A weight that only some rows have is harmless. More may be a split name, or an adjacency list."""
        if len(cells) < self._width:
            return bool(self._layout.header) or self._dialect.separator != BLANKS or self._width == 3
        return not self._layout.header and len(cells) == self._width + 1 and is_number(cells[-1])


def _shown(cells: list[str]) -> str:
    return ", ".join(repr(cell[:40]) for cell in cells[:6]) + (", ..." if len(cells) > 6 else "")
