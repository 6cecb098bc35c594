"""DIMACS graphs, as text (`p edge n m`, then `e u v`) and in the binary form of the clique challenge."""

import re

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import MAX_LINE, require_room

BINARY_START = re.compile(rb"(\d{1,9})\r?\n(?:(?:c[^\n]*|\s*)\n)*?p[ \t]+\w+[ \t]+(\d{1,30})[ \t]+(\d{1,30})")


def read_dimacs(source: Source, options: ReadOptions) -> Multigraph:
    graph, declared, has_arcs = None, 0, False
    for line, text in enumerate(source.lines(), 1):
        kind, *words = text.split() or ["c"]
        kind = kind.lower()
        if kind in ("e", "a") and graph:
            graph.add(line, words)
            has_arcs |= kind == "a"
        elif kind == "p" and not graph:
            nodes, declared = whole_numbers(source, line, words[1:3], 2, "`p edge NODES EDGES`")
            graph = NumberedGraph(source, options, line, nodes, declared)
        elif kind[0] not in "c%#" and (kind not in ("n", "v", "d", "x") or not graph):  # these lines hold no edges
            raise source.error(
                f"expected {'`e NODE NODE`' if graph else '`p edge NODES EDGES`'}, not {text[:60]!r}.", line
            )
    if graph is None:
        raise source.error("there is no line `p edge NODES EDGES`.")
    result = graph.graph(is_directed=has_arcs, may_list_both_ends=not has_arcs)
    # Some files list each edge in both directions but count it once in the header. Others list it once and count two.
    if declared not in (result.simple.edge_count, result.simple.edge_count + result.simple.loops):
        graph.require_count(declared, declared, *([declared // 2] if declared % 2 == 0 else []))
        if graph.edges < declared:
            cure = "Check that the file is complete."
            source.note(f"the header declares {declared:,} edges, twice what the file has. {cure}")
    return result


def read_dimacs_binary(source: Source, _: ReadOptions) -> Multigraph:
    """The file holds the length of a text preamble, the preamble, then the adjacency matrix's lower triangle as bits.

    Each row of the triangle is padded to whole bytes.
    """
    start = BINARY_START.match(source.head)
    if not start or int(start[1]) > MAX_LINE:
        raise source.error(
            "a binary DIMACS file must start with the length of its preamble, then a preamble with a `p` line."
        )
    nodes, stream, edges = int(start[2]), source.bytes(), [np.empty((0, 2), np.int64)]
    require_room(nodes, int(start[3]), f"{source.name}: the declared graph")
    stream.readline()
    stream.read(int(start[1]))
    for v in range(nodes):
        if len(row := stream.read(v // 8 + 1)) <= v // 8:
            raise source.error(f"the file is cut short in row {v + 1} of {nodes}. Get a fresh copy.")
        earlier = np.flatnonzero(np.unpackbits(np.frombuffer(row, np.uint8))[: v + 1])
        edges.append(np.column_stack([np.full(len(earlier), v), earlier]))
    if stream.read(1):
        raise source.error("there is extra data after the matrix. Was the file copied in text mode? Get a fresh copy.")
    return Multigraph(np.arange(1, nodes + 1), np.concatenate(edges), is_directed=False)
