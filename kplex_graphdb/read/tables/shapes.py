"""Detecting tables that could be mistaken for a list of edges: matrices, and edges stored as two long rows."""

import itertools

from kplex_graphdb.read.tables.column_names import named_ends
from kplex_graphdb.read.tables.contents import is_number, is_zero
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Sample

_LONG_ROW = 9


def is_square_matrix(rows: Sample) -> bool:
    """Whether the rows look like an adjacency matrix: a square of numbers, with or without labels."""
    rows = _below_titles(rows)
    labels = [cells[0] for cells in rows[1:]]
    square_enough = len(rows) >= SAMPLE_ROWS - 10 or (rows and 2 < len(rows[0]) <= len(rows))
    if square_enough and labels in (rows[0][: len(labels)], rows[0][1 : len(labels) + 1]):
        return all(is_number(cell) or not cell for cells in rows[1:] for cell in cells[1:])
    for top, left in itertools.product((0, 1), repeat=2):
        square = [cells[left:] for cells in rows[top:]]
        n = len(square[0]) if square else 0
        if n < 3 or len(square) != min(n, SAMPLE_ROWS - top) or any(len(cells) != n for cells in square):
            continue
        if not all(is_number(cell) for cells in square for cell in cells):
            continue
        if (top and all(map(is_number, rows[0]))) or (left and all(is_number(cells[0]) for cells in rows[top:])):
            continue
        places = range(len(square))
        zero_diagonal = all(is_zero(square[i][i]) for i in places)
        symmetric = all(square[i][j] == square[j][i] for i in places for j in range(i))
        if {cell for cells in square for cell in cells} <= {"0", "1"} or zero_diagonal or (symmetric and n > 3):
            return True
    return False


def is_incidence_matrix(rows: Sample) -> bool:
    """Whether the rows, without their labels, are only ones and zeros, or are many numbers of which most are zero."""
    rows = _below_titles(rows)
    body = rows[1:] if rows and not all(is_number(cell) for cell in rows[0][1:]) else rows
    is_labelled = len({cells[0] for cells in body}) == len(body) and any(
        cells[0] not in ("", "0", "1") for cells in body
    )
    cells = [cell for row in body for cell in row[is_labelled:]]
    width = max(map(len, rows), default=0) - is_labelled
    if len(body) < 2 or width < 3 or named_ends(rows[0]) or not all(is_number(cell) or not cell for cell in cells):
        return False
    zeros = sum(map(is_zero, cells))
    if set(cells) <= {"", "0", "1"}:
        return 0 < zeros < len(cells)
    ends_repeat = 2 * sum(is_zero(row[is_labelled]) for row in body if len(row) > is_labelled) >= len(body)
    return width > 4 and 2 * zeros > len(cells) and ends_repeat and len(body) > 2


def as_two_rows(rows: Sample) -> Sample | None:
    """The sources and the targets, if they are two long rows as in PyTorch Geometric's `edge_index`, or None."""
    has_labels = len(rows) >= 2 and named_ends([rows[-2][0], rows[-1][0]]) is not None
    if len(rows) == 3 and (counter := [cell for cell in rows[0] if cell]) == list(map(str, range(len(counter)))):
        rows, has_labels = rows[1:], len(rows[1]) > len(counter)  # as pandas writes a transposed frame
    elif len(rows) != 2 or (len(rows[0]) < _LONG_ROW and not has_labels):
        return None
    sources, targets = (cells[has_labels:] for cells in rows)
    alike = len(set(map(is_number, sources + targets))) == 1 and (has_labels or not set(sources).isdisjoint(targets))
    return [sources, targets] if len(sources) == len(targets) > 2 and alike and all(sources + targets) else None


def _below_titles(rows: Sample) -> Sample:
    return list(itertools.dropwhile(lambda cells: len(cells) == 1, rows))
