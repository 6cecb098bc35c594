"""Pajek's .net: `*Vertices n` with labels, then sections of edges, of neighbour lists, or a matrix."""

import re

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.files.names import labels_or_ids
from kplex_graphdb.read.files.numbered import NumberedGraph, whole_numbers
from kplex_graphdb.read.files.source import Source

_VERTEX = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_AFTER_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(source: Source) -> NamedGraph:
    graph, section, row = None, "", 0
    labels: dict[int, str] = {}
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        first = words[0].lower() if words else "%"
        if first.startswith(("%", "#")) or (first == "*network" and not graph):
            continue
        if first == "*vertices" and not graph:
            graph, section = (
                NumberedGraph(source, line, whole_numbers(source, line, words[1:2], 1, "a count")[0]),
                first,
            )
        elif not graph or (first.startswith("*") and first not in _SECTIONS + _AFTER_THE_NETWORK):
            raise source.error(f"expected one network: `*Vertices`, then `*Edges` or `*Arcs`; not {text[:40]!r}.", line)
        elif first in _AFTER_THE_NETWORK:
            break
        elif first in _SECTIONS:
            section, row = first, 0
        elif section == "*vertices":
            vertex, label = graph.number(line, first), _VERTEX.match(text)
            labels[vertex] = (label[1] or label[2] or "") if label else first
        elif section == "*matrix":
            row += 1
            if len(words) != graph.nodes:
                raise source.error(f"expected {graph.nodes} numbers in this row of the matrix.", line)
            for column in (column for column, word in enumerate(words, 1) if word.strip("+-0.")):
                graph.add(line, (str(row), str(column)))
        else:
            for pair in [(first, word) for word in words[1:]] if section.endswith("list") else [words]:
                graph.add(line, pair)
    if graph is None:
        raise source.error("there is no line `*Vertices`.")
    if not labels:
        return graph.graph()
    numbers = [str(v + 1) for v in range(graph.nodes)]
    return graph.graph(labels_or_ids(source, [labels.get(v, number) for v, number in enumerate(numbers)], numbers))
