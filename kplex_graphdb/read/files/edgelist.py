"""Reads edge lists and other tables from text files and Excel sheets, with any separator and an optional header."""

import dataclasses
import itertools
import re

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.adjacency import read_adjacency_list
from kplex_graphdb.read.files.apoc import is_apoc_export, read_apoc_export
from kplex_graphdb.read.files.delimited.counts import read_below_counts
from kplex_graphdb.read.files.delimited.header import find_layout, recurs
from kplex_graphdb.read.files.delimited.row_table import RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, Row, sniff
from kplex_graphdb.read.files.delimited.sanity_checks import warn_about_headers, warn_if_adjacency_list, warn_if_ratings
from kplex_graphdb.read.files.delimited.text_table import TextTable
from kplex_graphdb.read.files.networkx_data import edge_data
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.xlsx import sheet_rows
from kplex_graphdb.read.tables.column_names import named_ends
from kplex_graphdb.read.tables.contents import contents_of
from kplex_graphdb.read.tables.graph import edge_columns, read_columns, read_edges, read_shared
from kplex_graphdb.read.tables.shapes import as_two_rows, is_incidence_matrix, is_square_matrix


def read_edge_list(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    dialect = sniff(source, options.delimiter)
    table, comment = TextTable.of(source, dialect), dialect.last_comment(source)
    rows = table.first_rows()
    if rows and options.header is None and not options.via and _comment_rules_out_header(source):
        options = dataclasses.replace(options, header=None if named_ends(rows[0][1]) else False)
    elif len(rows) > 1 and not (options.format or options.columns) and all(cells[0].endswith(":") for _, cells in rows):
        return read_adjacency_list(source, options)
    if comment and not recurs(comment, rows):
        table.header_comment = comment[0]
    read = read_rows(table, options, comment)
    if options.keeps_rows and isinstance(read, Multigraph):
        if dialect.separator == BLANKS and (data := edge_data(source, dialect, read, options)):
            read = dataclasses.replace(read, edge_properties=data)
        if _comment_says_undirected(source):
            read = dataclasses.replace(read, is_directed=False, may_list_both_ends=not _is_konect(source))
    return read


def read_sheet(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    return read_rows(RowTable(source, sheet_rows(source, options.sheet, options.named_columns)), options)


def read_rows(table: RowTable, options: ReadOptions, comment: Row | None = None) -> Multigraph | Incidence:
    """Work out how the rows are laid out, and read them. `comment` is the last comment line above the rows."""
    rows = table.first_rows()
    if not rows:
        return Multigraph.empty()
    if is_apoc_export(rows[0][1]) and not (options.columns or options.via):
        return read_apoc_export(table, options)
    has_named_columns = bool(options.columns or options.via)
    if not has_named_columns and options.header is not False and (turned := _refuse_matrix_or_transpose(table, rows)):
        return read_edges(turned, options)
    table = table.laid_out(find_layout(table.messages, rows, comment, options), options)
    if options.via:
        return read_shared(table, options)
    if not options.columns and not table.header:
        _refuse_split_names(table)
        if options.header is None and (graph := read_below_counts(table, options)) is not None:
            return graph
    graph = read_columns(table, columns := edge_columns(table, options), options)
    warn_about_headers(table, graph.simple)
    if not options.columns and columns == (0, 1):
        warn_if_adjacency_list(table, graph.simple)
        warn_if_ratings(table)
    return graph


def _refuse_matrix_or_transpose(table: RowTable, rows: list[Row]) -> RowTable | None:
    """Raise if the rows look like a matrix. If they are a row of sources and a row of targets, return the transpose."""
    cells = [row for _, row in rows]
    if is_square_matrix(cells) or is_incidence_matrix(cells):
        raise table.messages.refusal(
            "this looks like an adjacency matrix or a two-mode matrix, not a list of edges. Give "
            "<format='matrix'> if it is one, or <columns=[1, 2]> if it is not.",
            line=rows[0][0],
        )
    if (two_rows := as_two_rows(cells)) is None:
        return None
    table.messages.doubt(
        "the two long rows were read as the sources and the targets. If each row is one edge, give <columns=[1, 2]>."
    )
    return RowTable(table.messages, [(rows[-1][0], list(pair)) for pair in zip(*two_rows, strict=True)])


def _refuse_split_names(table: RowTable) -> None:
    """Raise if splitting garbled the names: rows such as `(a, b)`, or names with spaces in a space-separated file."""
    sample = [cells for _, cells in table.first_rows() if len(cells) > 1]
    if sample and all(row[0][:1] + row[-1][-1:] in ("()", "[]") and row[0][-1] not in ")]" for row in sample):
        problem = "each row is in brackets, which would become part of the names. Remove the brackets."
        raise table.messages.error(problem, table.layout.first_line)
    width = min(map(len, sample), default=0)
    if table.drops_empty_cells and 2 < width <= 30:
        columns = contents_of(sample, width)
        words = [column for column in columns if column.kind == "text"]
        is_relation = len(columns[1].values) <= max(len(sample) // 3, 1)  # as in `a -> b`, or `a knows b`
        is_split = len(words) > 2 and words[:2] == columns[:2] and not is_relation and not words[0].shared(words[1])
        if is_split and any(one.shared(other) for one, other in itertools.combinations(words, 2)):
            raise table.messages.refusal(
                "it is unclear which two columns hold the ends of an edge. Name them with <columns>, or put names "
                "that contain spaces in double quotes.",
                line=table.layout.first_line,
            )


def _comment_rules_out_header(source: Source) -> bool:
    """Whether a leading comment shows that the first row is an edge. Raises for a bipartite KONECT file.

    Such comments are SNAP's `# FromNodeId ToNodeId` and KONECT's `% sym unweighted`.
    """
    comments = _first_comments(source)
    if comments and re.match(r"%\s*bip\b", comments[0]):
        raise source.refusal(
            "this KONECT graph is bipartite: the same number means different nodes in its two columns. To link "
            "the nodes of column 1 that share a node of column 2, give <key=1, via=2>. To read it as an ordinary "
            "edge list anyway, give <header=False>.",
            line=1,
        )
    return any(
        re.match(r"%\s*a?sym\b", line) or (named_ends(line[1:].split()) == (0, 1) and len(line.split()) < 6)
        for line in comments
    )


def _comment_says_undirected(source: Source) -> bool:
    """Whether the file starts with a comment such as SNAP's `# Undirected graph` or KONECT's `% sym`."""
    return any(re.match(r"%\s*sym\b|#\s*Undirected graph", line) for line in _first_comments(source))


def _is_konect(source: Source) -> bool:
    """KONECT lists each undirected edge once, so in its files `a b` and `b a` are two parallel edges."""
    return _first_comments(source)[0].startswith("%")


def _first_comments(source: Source) -> list[str]:
    return list(itertools.takewhile(lambda line: line.startswith(("#", "%")), source.first_lines()))
