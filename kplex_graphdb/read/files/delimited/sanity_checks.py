"""Checks, after a table is read, for signs that it was misinterpreted. Each finding is a one-line note on stderr."""

import re

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.delimited.row_table import MAX_GAPS, RowTable
from kplex_graphdb.read.tables.column_names import are_a_pair, is_certain_header, is_node_header, named_ends
from kplex_graphdb.read.tables.contents import contents_of, is_number

_MAX_ISOLATED_EDGES = 20_000
_MANY_ROWS = 30
_EPOCH_OF_1990 = 631_152_000
_STARS = {f"{halves / 2:g}" for halves in range(1, 11)}


def warn_about_headers(table: RowTable, graph: NamedGraph) -> None:
    """Warn about headers that may have been read as edges. Such an edge joins two names that occur in no other edge."""
    note, unit, first = table.messages.note, table.messages.unit, table.layout.possible_header
    for line, cells in table.after_gaps:
        if cells == table.header:
            note(f"a second table follows the first at {unit} {line}, and was read as more edges.")
    if graph.edge_count <= 3:
        return
    if first and first[1] == ["0", "1"] and _looks_like_pandas_header(table, graph):
        cure = Message("If it is the header that pandas writes, give <header=True>.")
        note(f"{unit} {first[0]} (0, 1) was read as an edge. " + cure)
        first = None
    for pair in _isolated_edges(graph):
        rows = [row for row in [first, *table.after_gaps] if row and set(pair) <= set(row[1])]
        if rows and rows[0] is first:
            cure = Message("If it is a header, give <header=True>; if it is a title, name the columns with <columns>.")
            note(f"{unit} {first[0]} ({first[1][0]}, {first[1][1]}) was read as an edge. " + cure)
        elif _are_column_names(pair) or (
            rows and len(table.after_gaps) < MAX_GAPS // 2 and not any(map(is_number, pair))
        ):
            where = f"{unit} {rows[0][0]}" if rows else "a row"
            note(
                f"{where} ({', '.join(pair)}) looks like the header of a second table, but it and the rows below "
                "it were read as edges. Put a second table in a file of its own."
            )


def _looks_like_pandas_header(table: RowTable, graph: NamedGraph) -> bool:
    """Whether a first row `0,1` looks like pandas' header: node 0 has no other edge, and the rows are not sorted.

    In sorted rows, a real edge (0, 1) would come first too.
    """
    sample = table.sample()
    is_ordered = any(column.is_ascending for column in contents_of(sample, 2))
    return len(sample) >= _MANY_ROWS and not is_ordered and graph.names[0] == 0 and graph.adjacency.degrees[0] == 1


def _are_column_names(pair: tuple[str, str]) -> bool:
    is_numbered = re.search(r"\d(?:\d|$)", pair[0])  # as in user1, user2
    return not is_numbered and bool(named_ends(pair) or is_node_header(pair) or is_certain_header(pair))


def _isolated_edges(graph: NamedGraph) -> list[tuple[str, str]]:
    degrees, adjacency = graph.adjacency.degrees, graph.adjacency
    leaves = np.flatnonzero(degrees == 1)
    others = adjacency.neighbours[adjacency.start[leaves]]
    pairs = np.column_stack([leaves, others])[(degrees[others] == 1) & (leaves < others)][:_MAX_ISOLATED_EDGES]
    return [(str(u), str(v)) for u, v in graph.names[pairs].tolist()]


def warn_if_adjacency_list(table: RowTable, graph: NamedGraph) -> None:
    """Warn if the table looks like an adjacency list: no first cell repeats, and cells after the second name nodes."""
    rows = [cells for _, cells in table.first_rows()]
    extra = [cell for cells in rows for cell in cells[2:]]
    if table.header and not (len(table.header) > 2 and are_a_pair(*table.header[1:3])):  # such as friend1, friend2
        return
    if not extra or len(rows) < 2 or len({cells[0] for cells in rows}) < len(rows):
        return
    if len(rows) >= _MANY_ROWS and len(set(extra)) <= len(rows) // 4:  # a few weights, as on the edges of a tree
        return
    is_constant = len(set(extra)) == 1 and len(extra) == len(rows)  # a weight of 1 in each row
    names = set(map(str, graph.nodes()))
    if not is_constant and 2 * sum(cell in names for cell in extra) >= len(extra):
        table.messages.doubt(
            "only the first two cells of each row were read, though the others could be nodes too. If a row lists "
            "a node's neighbours, give <format='adjacency'>. If the first column is an index, give "
            "<columns=[2, 3]>."
        )


def warn_if_ratings(table: RowTable) -> None:
    """Warn if a table without a header looks like `user, item, stars, timestamp`, judged by the last two columns."""
    if table.header or table.width != 4:
        return
    users, items, stars, times = contents_of(table.sample(), 4)
    are_stars = len(stars.values) > 2 and stars.values <= _STARS
    if users.kind == items.kind == times.kind == "whole" and are_stars and min(times.numbers) > _EPOCH_OF_1990:
        table.messages.doubt(
            "the rows look like ratings, but equal numbers in the first two columns were read as one node. To "
            "link the users that rated the same item, give <key=1, via=2>."
        )
