"""Signs that a table is not the list of edges that it could pass for."""

import itertools

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.files.names import PLAIN_INTEGER
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.table.header import Layout, is_number
from kplex_graphdb.read.files.table.rows import BLANKS, Row

SAMPLE_ROWS = 400
_MOST_COLUMNS_COMPARED = 30


def is_matrix(rows: list[list[str]]) -> bool:
    """Whether the rows are a square of numbers, with or without labels, as only a matrix would be."""
    rows = list(itertools.dropwhile(lambda cells: len(cells) == 1, rows))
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
        zero_diagonal = not any(square[i][i].strip("0.,") for i in places)
        symmetric = all(square[i][j] == square[j][i] for i in places for j in range(i))
        if {cell for cells in square for cell in cells} <= {"0", "1"} or zero_diagonal or (symmetric and n > 3):
            return True
    return False


def check_columns(source: Source, rows: list[Row], layout: Layout, separator: str) -> tuple[int, int]:
    """Where no header names the ends, confirm the guess: the same names stand at both ends of edges."""
    body = [cells for line, cells in rows if line >= layout.first_line and len(cells) > 1]
    if body and all(cells[0][:1] + cells[-1][-1:] in ("()", "[]") for cells in body):
        raise source.error("each row is in brackets, which would become part of the names. Take them out.", rows[0][0])
    width = min(min(map(len, body), default=0), _MOST_COLUMNS_COMPARED)
    if width < 3 or max(layout.columns) >= width:
        return layout.columns
    values = [{cells[i] for cells in body} - {""} for i in range(width)]
    in_words = [i for i in range(width) if not all(is_number(cells[i]) for cells in body[1:] or body)]
    left, right = layout.columns
    alike = [(i, j) for i, j in itertools.combinations(in_words, 2) if values[i] & values[j]]
    chosen = layout.columns
    if alike and not values[left] & values[right]:
        is_arrow = width == 3 and len(values[1]) == 1  # as in `a -> b`
        if len(alike) > 1 or (separator == BLANKS and not layout.header and not is_arrow):
            raise source.error(
                "which columns are an edge's ends? Name two with --columns. Put names with spaces in double quotes.",
                layout.first_line,
            )
        chosen = alike[0]
    others = len(layout.candidates) > 2 if layout.header else set(in_words) - set(chosen)
    if chosen != layout.columns or (others and (layout.header or not values[left] & values[right])):
        names = [layout.header[i] if layout.header and i < len(layout.header) else i + 1 for i in chosen]
        source.note(f"the edges were read from the columns {names[0]} and {names[1]}. --columns picks others.")
    return chosen


def mention_odd_names(source: Source, graph: NamedGraph, layout: Layout) -> None:
    names = list(map(str, graph.nodes()))
    known, words = set(names), [name for name in names if not PLAIN_INTEGER.fullmatch(name)]
    if twice := next((name for name in words if name.endswith(".0") and name[:-2] in known), None):
        source.note(f"{twice} and {twice[:-2]} are read as two nodes. If they are one, write them alike.")
    elif 0 < len(words) <= 2 < len(names) - len(words):
        source.note(f"{words[0]!r} is not a plain integer as most names are, so all of them are read as text.")
    if layout.possible_header and graph.edge_count > 3 and np.diff(graph.adjacency.start[:3]).tolist() == [1, 1]:
        source.note(
            f"line {layout.possible_header[0]} ({names[0]}, {names[1]}) was read as an edge. If it is a header, "
            "give --header; if it is a title, name the columns with --columns."
        )
