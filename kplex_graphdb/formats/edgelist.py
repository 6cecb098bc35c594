"""Edge lists and tables: an edge a row, with any separator, and with or without a header."""

import io
import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.errors import InputError
from kplex_graphdb.formats.header import Layout, find_layout, is_number, named_ends
from kplex_graphdb.formats.names import named_graph
from kplex_graphdb.formats.rows import BLANKS, SPREADSHEET_ERROR, Dialect, Row, sniff
from kplex_graphdb.formats.source import Source
from kplex_graphdb.graph import Graph, number_integers

_SAMPLE_ROWS = 400


def read_edge_list(
    source: Source,
    delimiter: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
) -> Graph:
    dialect = sniff(source, delimiter)
    sample = list(itertools.islice(dialect.rows(source, source.lines()), _SAMPLE_ROWS))
    if not sample:
        return Graph.from_edges([])
    if header is None and _comment_names_the_columns(source):
        header = None if named_ends(sample[0][1]) else False
    elif not columns and _is_matrix([cells for _, cells in sample]):
        raise source.error(
            "this looks like an adjacency matrix, not a list of edges. Give --format matrix if it is one, "
            "or --columns 1,2 if it is not.",
            sample[0][0],
        )
    layout = find_layout(source, sample, header, columns)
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


def _is_matrix(rows: list[list[str]]) -> bool:
    """Whether the rows are a square of numbers, with or without labels, as only a matrix would be."""
    rows = list(itertools.dropwhile(lambda cells: len(cells) == 1, rows))
    labels = [cells[0] for cells in rows[1:]]
    square_enough = len(rows) >= _SAMPLE_ROWS - 10 or (rows and 2 < len(rows[0]) <= len(rows))
    if square_enough and labels in (rows[0][: len(labels)], rows[0][1 : len(labels) + 1]):
        return all(is_number(cell) or not cell for cells in rows[1:] for cell in cells[1:])
    for top, left in itertools.product((0, 1), repeat=2):
        square = [cells[left:] for cells in rows[top:]]
        n = len(square[0]) if square else 0
        if n < 3 or len(square) != min(n, _SAMPLE_ROWS - top) or any(len(cells) != n for cells in square):
            continue
        if not all(is_number(cell) for cells in square for cell in cells):
            continue
        if (top and all(map(is_number, rows[0]))) or (left and all(is_number(cells[0]) for cells in rows[top:])):
            continue
        places = range(len(square))
        zero_diagonal = not any(square[i][i].strip("0.,") for i in places)
        symmetric = all(square[i][j] == square[j][i] for i in places for j in range(i))
        if {cell for cells in square for cell in cells} <= {"0", "1"} or zero_diagonal or (symmetric and n > 3):
            return True
    return False


class _Table:
    def __init__(self, source: Source, dialect: Dialect, layout: Layout, width: int, lenient: bool) -> None:
        self._source, self._dialect, self._layout = source, dialect, layout
        self._width, self._lenient = max(width, 2), lenient

    def read(self, may_start_with_counts: bool) -> Graph:
        if may_start_with_counts and (counts := self._counts_row()):
            with suppress(InputError):
                body = _Table(self._source, self._dialect, Layout(counts[0] + 1), self._width, False).read(False)
                if self._are_counts(counts, body):
                    return body
        numbers = self._integers()
        if numbers is not None:
            return Graph(*number_integers(numbers, overwrite=True))
        graph = named_graph(self._pairs())
        names = set(graph.nodes())
        if twice := next((n for n in graph.nodes() if str(n).endswith(".0") and n[:-2] in names), None):
            self._source.note(f"{twice} and {twice[:-2]} are read as two nodes. If they are one, write them alike.")
        if self._layout.doubt and graph.edge_count > 3 and np.diff(graph._start[:3]).tolist() == [1, 1]:
            line, cells = self._layout.doubt
            self._source.note(
                f"line {line} ({', '.join(cells[:2])}) was read as an edge. If it is a header, give --header."
            )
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

    def _are_counts(self, row: Row, body: Graph) -> bool:
        line, (n, *_, m) = row[0], map(int, row[1])
        if not all(isinstance(name, int) for name in body._names[:1].tolist()) or not body.node_count:
            return False
        if not body.node_count <= n <= int(body._names.max()) + 1 or body._names.max() > n:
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
                    f"an edge needs two names, and this row has {_shown(cells)}. Mend the row, or start it with # "
                    "to skip it. If the columns were misjudged, give --delimiter or --columns.",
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
        return len(cells) == self._width + 1 and is_number(cells[-1])


def _shown(cells: list[str]) -> str:
    return ", ".join(repr(cell[:40]) for cell in cells[:6]) + (", ..." if len(cells) > 6 else "")
