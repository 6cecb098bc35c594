"""METIS: a line `n m [fmt [ncon]]`, then a line of neighbours for each node."""

from collections.abc import Iterator

import numpy as np

from kplex_graphdb.data.arrays import distinct
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source


def _filled_lines(source: Source) -> Iterator[tuple[int, int, list[str]]]:
    """Yield each line's number, its number without the comments, and its words. A blank line is a node too."""
    comments = 0
    for line, text in enumerate(source.lines(), 1):
        if text and (words := text.split()):
            if words[0].startswith(("%", "#")):
                comments += 1
            else:
                yield line, line - comments, words


def read_metis(source: Source, options: ReadOptions) -> Multigraph:
    lines = _filled_lines(source)
    line, first, words = next(lines, (1, 0, []))
    nodes, edges, code, weights, *_more = *whole_numbers(source, line, words, 2, "`NODES EDGES`"), 0, 0
    if len(words) > 4 or set(str(code)) - set("01") or code > 111:
        raise source.refusal(
            "{!r} is not a METIS format code. If the file is not METIS, give <format>.", " ".join(words[2:]), line=line
        )
    skip = code // 100 + (code // 10 % 10) * (weights or 1)  # a line may start with the node's size and weights
    step = 1 + code % 10  # each neighbour may have a weight
    graph = NumberedGraph(source, options, line, nodes, edges)
    for line, place, words in lines:
        if (node := place - first) > nodes or len(words[skip:]) % step or graph.edges > 2 * edges:
            raise source.error(f"this line does not fit the header's {nodes:,} nodes and {edges:,} edges.", line)
        for at in range(skip, len(words), step):
            graph.add(line, (str(node), *words[at : at + step]))
    arcs = graph.ends().astype(np.int64)
    if len(arcs) != 2 * edges or not np.array_equal(np.sort(arcs @ [nodes, 1]), np.sort(arcs @ [1, nodes])):
        raise source.refusal(
            "METIS must list each of the {:,} edges at both its ends, and this file does not. It may be cut short "
            "or have an extra blank line. If it is not METIS, give <format>.",
            edges,
        )
    edge_count = len(distinct(arcs[arcs[:, 0] < arcs[:, 1]] @ [nodes, 1]))
    return graph.graph(is_directed=False, may_list_both_ends=True, expected_repeats=edge_count)
