"""Formats with a row for each node and its neighbours: adjacency lists, and Cytoscape's SIF."""

import itertools
import re
from collections.abc import Iterable

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.delimited.rows import BLANKS, Dialect, sniff, trimmed
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.symmetry import undirected_if_symmetric
from kplex_graphdb.read.tables.column_names import is_node_header, is_triple_header
from kplex_graphdb.read.tables.numbering import ListNumbering
from kplex_graphdb.read.tables.spellings import normalised_names
from kplex_graphdb.read.tables.table import SAMPLE_ROWS

_MULTILINE = re.compile(r"(?m)^\S+[ \t]\d+\n\S+[ \t]\{.*\}$")


def read_adjacency_list(source: Source, options: ReadOptions) -> Multigraph:
    """The row `a b c` or `a: b c` joins a to b and to c. A row with a single name is a node without edges."""
    dialect = sniff(source, options.delimiter)
    if _MULTILINE.search("\n".join(source.first_lines())):
        cure = "Save it with write_adjlist."
        raise source.error(f"this is NetworkX's multiline adjacency list, which is not supported. {cure}")
    rows = (_without_colon(cells) for _, cells in trimmed(dialect.rows(source, source.blocks())))
    top = list(itertools.islice(rows, SAMPLE_ROWS))
    if options.header is None and top and is_node_header(top[0]) and set(top[0]).isdisjoint(itertools.chain(*top[1:])):
        source.doubt("the first row was taken for a header. If it lists neighbours, give <header=False>.")
        del top[0]
    return undirected_if_symmetric(_graph_of(source, itertools.chain(top[bool(options.header) :], rows)), options)


def _without_colon(cells: list[str]) -> list[str]:
    """Remove the colon after the node. In `a: b, c` the first cell is `a: b`, so that cell is split in two."""
    node, colon, first = (cells[0] + " ").partition(": ")
    return [node.strip(), first.strip(), *cells[1:]] if colon else [cell for cell in cells if cell != ":"]


def read_sif(source: Source, options: ReadOptions) -> Multigraph:
    """The row `a pp b c` joins a to b and to c; the relation `pp` is ignored. With tabs, names may contain spaces."""
    has_tabs = any("\t" in line.strip() for line in source.first_lines())
    dialect = Dialect(options.delimiter or ("\t" if has_tabs else BLANKS), names_have_comment_marks=False)

    def rows() -> Iterable[list[str]]:
        width = None  # a header such as `source relation target` sets this to 3: later cells are then not targets
        for number, (line, cells) in enumerate(trimmed(dialect.rows(source, source.blocks()))):
            if len(cells) == 2:
                raise source.error("this row has two cells. A SIF row is `NODE RELATION TARGET ...` or one node.", line)
            if number == 0 and is_triple_header(cells):
                width = 3
            else:
                yield cells[:1] + cells[2:width]

    return _graph_of(source, rows())


def _graph_of(source: Source, rows: Iterable[list[str]]) -> Multigraph:
    numbering, lengths = ListNumbering(), []
    for row in rows:
        if names := [name for name in row if name]:
            numbering.add([names])
            lengths.append(len(names))
    names_found, codes = normalised_names(*numbering.finish(), source)
    starts = np.cumsum([0, *lengths])[:-1]
    sources = np.repeat(codes[starts], np.array(lengths, np.int64) - 1)
    return Multigraph(names_found, np.column_stack([sources, np.delete(codes, starts)]))
