"""METIS: a line `n m [fmt [ncon]]`, then a line of neighbours for each node."""

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source


def read_metis(source: Source, options: ReadOptions) -> Multigraph:
    lines = (
        (line, text.split()) for line, text in enumerate(source.lines(), 1) if not text.lstrip().startswith(("%", "#"))
    )
    line, words = next((row for row in lines if row[1]), (1, []))
    nodes, edges, code, weights, *_more = *whole_numbers(source, line, words, 2, "`NODES EDGES`"), 0, 0
    if len(words) > 4 or set(str(code)) - set("01") or code > 111:
        problem = Message(
            "{!r} is not a METIS format code. If the file is not METIS, give <format>.", " ".join(words[2:])
        )
        raise source.error(problem, line)
    skip = code // 100 + (code // 10 % 10) * (weights or 1)  # a line may start with the node's size and weights
    step = 1 + code % 10  # each neighbour may have a weight
    graph = NumberedGraph(source, options, line, nodes, edges)
    for node, (line, words) in enumerate(lines, 1):
        if (words and node > nodes) or len(words[skip:]) % step or graph.edges > 2 * edges:
            raise source.error(f"this line does not fit the header's {nodes:,} nodes and {edges:,} edges.", line)
        for at in range(skip, len(words), step):
            graph.add(line, (str(node), *words[at : at + step]))
    arcs = graph.ends().astype(np.int64)
    if len(arcs) != 2 * edges or not np.array_equal(np.sort(arcs @ [nodes, 1]), np.sort(arcs @ [1, nodes])):
        problem = Message(
            "METIS must list each of the {:,} edges at both its ends, and this file does not. It may be cut short "
            "or have an extra blank line. If it is not METIS, give <format>.",
            edges,
        )
        raise source.error(problem)
    distinct = len(np.unique(arcs[arcs[:, 0] < arcs[:, 1]] @ [nodes, 1]))
    return graph.graph(is_directed=False, may_list_both_ends=True, expected_repeats=distinct)
