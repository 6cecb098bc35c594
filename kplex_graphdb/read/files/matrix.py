"""Adjacency matrices: Matrix Market's list of entries, and a square table of numbers."""

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.files.names import typed_names
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.table.header import is_number
from kplex_graphdb.read.files.table.rows import sniff


def read_matrix_market(source: Source) -> NamedGraph:
    """Each entry is an edge, whatever its value."""
    graph, entries = None, 0
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        if not words or words[0].startswith(("%", "#")):
            if "matrixmarket" in text.lower() and "array" in text.lower().split():
                raise source.error("this is a dense Matrix Market array. Save it in the coordinate form.", line)
        elif graph:
            graph.add(line, words)
        else:
            rows, columns, entries = whole_numbers(source, line, words[:3], 3, "`ROWS COLUMNS ENTRIES`")
            if rows != columns:
                raise source.error(f"an adjacency matrix is square, and this one is {rows} by {columns}.", line)
            graph = NumberedGraph(source, line, rows, entries)
    if graph is None:
        raise source.error("there is no line `ROWS COLUMNS ENTRIES`.")
    graph.require_count(entries, entries)
    return graph.graph()


def read_matrix(source: Source, delimiter: str | None = None) -> NamedGraph:
    """A cell that is neither empty nor zero is an edge. Names may stand above the columns, beside the rows, or both."""
    rows = list(sniff(source, delimiter).rows(source, source.lines()))
    cells = [row for _, row in rows]
    beside = [row[0] for row in cells]
    if len(cells) > 1 and cells[0][-len(cells) + 1 :] == beside[1:]:
        names, top, left = beside[1:], 1, 1
    elif cells and not all(is_number(cell) or not cell for cell in cells[0][1:]):
        names, top, left = cells[0], 1, 0
    elif not all(is_number(name) or not name for name in beside):
        names, top, left = beside, 0, 1
    else:
        names, top, left = [str(number + 1) for number in range(len(cells))], 0, 0
    if len(set(names)) != len(cells) - top or (cells and not left and max(map(len, cells)) < len(names)):
        raise source.error("a matrix has a row and a column for each node, under one name and in one order.")
    ends = []
    for v, (line, row) in enumerate(rows[top:]):
        if len(row) - left > len(names) or not all(is_number(cell) or not cell for cell in row[left:]):
            raise source.error(f"expected {len(names)} numbers in this row of the matrix.", line)
        ends += [(v, w) for w, cell in enumerate(row[left:]) if cell.lower().partition("e")[0].strip("+-0.,")]
    return NamedGraph.from_ends(typed_names(names), np.array(ends, np.uint32).reshape(-1, 2))
