"""Detects an edge list whose first line is not an edge but the counts of nodes and edges."""

import dataclasses
import itertools
from contextlib import suppress

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.files.delimited.header import Layout
from kplex_graphdb.read.files.delimited.row_table import RowTable
from kplex_graphdb.read.tables.graph import read_edges


def read_below_counts(table: RowTable, options: ReadOptions) -> Multigraph | None:
    """Return the graph below the counts, or None if the table does not clearly start with counts.

    The counts of n nodes and m edges may be written `n m`, `n n m`, or on separate lines. One count alone is accepted.
    """
    rows = table.first_rows(3)
    top = list(itertools.takewhile(lambda row: len(row[1]) == 1, rows[:2])) or rows[:1]
    cells, line = [cell for _, row in top for cell in row], top[-1][0]
    if (
        len(cells) > 3
        or len(set(cells[:-1])) > 1
        or not all(cell.isascii() and cell.isdecimal() and len(cell) < 19 for cell in cells)
    ):
        return None
    n, m, is_alone = int(cells[0]), int(cells[-1]), len(top[0][1]) == 1
    below = table.count_rows(line, most=2 * m) if m >= 3 or is_alone else -1
    counts_rows, counts_pairs = below == m, below == 2 * m and not is_alone  # each edge may be listed both ways
    if len(rows) == len(top) or not (counts_rows or counts_pairs or len(cells) == 1):
        return None
    with suppress(InputError):
        body = read_edges(dataclasses.replace(table, layout=Layout(line + 1)), options)
        is_halved = body.simple.edge_count == m and body.simple.node_count <= n
        if not (is_halved if counts_pairs else (len(cells) == 1 and counts_rows) or _fits(body.simple, n)):
            return None
        where = f"{table.messages.unit} {line}"
        is_text = not isinstance(body.names[:1].tolist()[0], int)
        if is_alone or is_text or len(cells) != table.width or (m > n and not counts_pairs):
            table.messages.doubt(
                "{} was taken for the counts of nodes and edges. If it is an edge, give <header=False>.", where
            )
            return body
        table.messages.doubt(
            "{} was read as an edge. If it holds the counts of nodes and edges, give <header=True>.", where
        )
    return None


def _fits(graph: NamedGraph, n: int) -> bool:
    """Whether n is a plausible node count for the graph, given that an edge list omits nodes without edges."""
    if not 0 < graph.node_count <= n:
        return False
    top = graph.names[-1:].tolist()[0]  # integers are in ascending order
    return not isinstance(top, int) or top <= n <= top + 1 or graph.node_count == n
