"""Reads adjacency matrices: Matrix Market coordinate files, and dense tables of numbers."""

import itertools
import re

import numpy as np

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attribute_values import weights_of
from kplex_graphdb.read.files.delimited.rows import Row, sniff, trimmed
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.symmetry import undirected_if_symmetric
from kplex_graphdb.read.files.two_mode import numbered_labels, two_mode_graph
from kplex_graphdb.read.files.xlsx import sheet_rows
from kplex_graphdb.read.tables.contents import is_number, is_zero
from kplex_graphdb.read.tables.spellings import typed_names


def read_matrix_market(source: Source, options: ReadOptions) -> Multigraph:
    """Each entry is an edge, whatever its value."""
    graph, entries, zeros, is_symmetric = None, 0, 0, False
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        if not words or words[0].startswith(("%", "#")):
            if "matrixmarket" in text.lower() and "array" in text.lower().split():
                raise source.error("this is a dense Matrix Market array. Save it in the coordinate form.", line)
            is_symmetric |= "matrixmarket" in text.lower() and bool(re.search("(?i)symmetric|hermitian", text))
        elif graph:
            graph.add(line, words)
            zeros += len(words) > 2 and all(map(is_zero, words[2:]))
        else:
            rows, columns, entries = whole_numbers(source, line, words[:3], 3, "`ROWS COLUMNS ENTRIES`")
            if rows != columns:
                raise source.error(f"an adjacency matrix is square, and this one is {rows} by {columns}.", line)
            graph = NumberedGraph(source, options, line, rows, entries)
    if graph is None:
        raise source.error("there is no line `ROWS COLUMNS ENTRIES`.")
    graph.require_count(entries, entries)
    if zeros:
        cure = "If they are not edges, remove them."
        source.note(f"{zeros:,} of the entries store a zero, and were read as edges. {cure}")
    return graph.graph(is_directed=not is_symmetric, may_list_both_ends=is_symmetric)


def read_matrix(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    """A cell that is neither empty nor zero is an edge. The columns, the rows or both may have labels."""
    is_sheet = source.workbook_bytes is not None
    rows = (
        sheet_rows(source, options.sheet)
        if is_sheet
        else list(trimmed(sniff(source, options.delimiter).rows(source, source.blocks())))
    )
    rows = list(itertools.dropwhile(_is_title, rows[:-1])) + rows[-1:]
    column_labels, row_labels, body = _labels(source, [cells for _, cells in rows])
    width = len(column_labels) if column_labels else max(map(len, body), default=0)
    entries = []
    for v, ((line, _), cells) in enumerate(zip(rows[len(rows) - len(body) :], body, strict=True)):
        if len(cells) > width or not all(is_number(cell) or not cell for cell in cells):
            raise source.error(f"expected {width} numbers in this row of the matrix.", line)
        entries += [(v, w) for w, cell in enumerate(cells) if not is_zero(cell)]
    ends = np.array(entries, np.int64).reshape(-1, 2)
    weights = weights_of((body[v][w] for v, w in entries), options)
    is_triangle = not column_labels and width < len(body) and len(set(map(len, body))) > 1
    is_square, is_two_mode = width == len(body) or is_triangle, _is_two_mode(column_labels, row_labels)
    if options.via or is_two_mode or (is_two_mode is None and not is_square):
        labels = row_labels or numbered_labels("r", len(body)), column_labels or numbered_labels("c", width)
        return two_mode_graph(source, *labels, ends, weights, options)
    names = row_labels or column_labels or numbered_labels("", len(body))
    if len(set(names)) != len(body) or (column_labels and _folded(column_labels) != _folded(names)):
        raise source.refusal(
            "an adjacency matrix needs a row and a column for each node, with the same labels in the same order. "
            "If its rows and columns are different kinds of node, give <key='row', via='column'>."
        )
    if options.key is not None or options.show is not None:
        raise source.refusal(
            "a matrix has no attributes for <key> or <show>. To link rows that share a column, give "
            "<key='row', via='column'>."
        )
    return undirected_if_symmetric(
        Multigraph(typed_names(names), ends, not is_triangle, edge_properties=weights), options
    )


def _is_title(row: Row) -> bool:
    return len(row[1]) == 1 and not is_number(row[1][0])


def _folded(labels: list[str]) -> list[str]:
    return [label.casefold() for label in labels]


def _is_two_mode(column_labels: list[str], row_labels: list[str]) -> bool | None:
    """Whether rows and columns are different kinds of node, judged by how many labels they have in common.

    Returns None if the labels do not decide it (they are missing or numeric, say). The caller then uses the shape.
    """
    if not column_labels or not row_labels:
        return None
    shared = set(_folded(column_labels)).intersection(_folded(row_labels))
    if not shared:
        return True
    return (
        False if 2 * sum(not is_number(label) for label in shared) > min(len(column_labels), len(row_labels)) else None
    )


def _has_same_labels_twice(source: Source, cells: list[list[str]]) -> bool:
    """Whether the first row and the first column hold the same labels.

    They are also equal in a symmetric matrix without labels. So if all are numbers, the top left cell too, they count
    as labels only if they number the rows, or differ from each other where the rest of the matrix is zeros and ones.
    """
    labels = [row[0] for row in cells[1:]]
    if not labels or cells[0][-len(labels) :] != labels or len(set(labels)) < len(labels):
        return False
    if len(cells[0]) == len(labels) or not all(map(is_number, cells[0])):
        return True
    are_row_numbers = any(labels == list(map(str, range(first, first + len(labels)))) for first in (0, 1))
    is_binary = all(cell in ("", "0", "1") for row in cells[1:] for cell in row[1:])
    if are_labels := len(labels) > 2 and (are_row_numbers or is_binary):
        source.note("the first row and column were read as labels. If they hold links, add a row of labels above them.")
    return are_labels


def _labels(source: Source, cells: list[list[str]]) -> tuple[list[str], list[str], list[list[str]]]:
    """Split the cells into (column labels, row labels, rows of numbers). Either list of labels may be empty."""

    def are_words(texts: list[str]) -> bool:
        return not all(is_number(text) or not text for text in texts)

    if not cells:
        return [], [], []
    row_labels = [row[0] for row in cells]
    if _has_same_labels_twice(source, cells):
        return row_labels[1:], row_labels[1:], [row[1:] for row in cells[1:]]
    # An empty top left cell shows that there are labels even if they are numbers. pandas writes them that way.
    has_corner = not row_labels[0] and all(row_labels[1:]) and len(set(row_labels)) == len(row_labels) > 2
    if not are_words(cells[0][1:]) and not has_corner:
        return ([], row_labels, [row[1:] for row in cells]) if are_words(row_labels) else ([], [], cells)
    if not (has_corner or are_words(row_labels[1:])):
        return cells[0], [], cells[1:]
    is_short = max(map(len, cells[1:])) > len(cells[0])  # R omits the top left cell
    return cells[0][not is_short :], row_labels[1:], [row[1:] for row in cells[1:]]
