"""Pajek's .net: `*Vertices n` with labels, then sections of edges, of neighbour lists, or a matrix.

`*Vertices n r` starts a two-mode network, whose first r vertices are its rows. If the file has several relations,
their edges are merged into one graph. Of several networks, the first is read. `*Links` is Infomap's word for `*Edges`.
"""

import re

import numpy as np

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.numbered import NumberedGraph, is_edge_cell, whole_numbers
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.symmetry import undirected_if_symmetric
from kplex_graphdb.read.files.two_mode import TWO_MODE_NOTE, numbered_labels, refuse_via, two_mode_graph
from kplex_graphdb.read.tables.contents import is_number

_VERTEX = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')
_RELATION = re.compile(r"\d+:")
_SECTIONS = ("*edges", "*links", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Network:
    def __init__(self, source: Source, options: ReadOptions, line: int, words: list[str]) -> None:
        [count] = whole_numbers(source, line, words[1:2], 1, "a count")
        self.source, self.graph = source, NumberedGraph(source, options, line, count)
        self.section, self.row, self.are_directed = "*vertices", 0, list[bool]()
        self.rows = (
            whole_numbers(source, line, words[2:3], 1, "a count")[0] if words[2:] and words[2].isdecimal() else 0
        )
        self.rows *= self.rows < count  # the number of rows of a two-mode network; 0 for any other
        self.labels: dict[int, str] = {}
        self.has_matrix = False
        self.sections: set[str] = set()

    def add(self, line: int, text: str, words: list[str]) -> None:
        if self.section == "*vertices":
            label = _VERTEX.match(text)
            self.labels[self.graph.number(line, words[0])] = (label[1] or label[2] or "") if label else words[0]
        elif self.section == "*matrix":
            self.row += 1
            if len(words) == self.graph.nodes - self.rows and self.rows:
                self.has_matrix, words = True, ["0"] * self.rows + words
            if len(words) != self.graph.nodes:
                raise self.source.error(
                    f"expected {self.graph.nodes - self.rows} numbers in this row of the matrix.", line
                )
            for column in (column for column, word in enumerate(words, 1) if is_edge_cell(self.source, line, word)):
                self.graph.add(line, (str(self.row), str(column), words[column - 1]))
        else:
            words = words[1:] if _RELATION.fullmatch(words[0]) else words
            for pair in [(words[0], word) for word in words[1:]] if self.section.endswith("list") else [words]:
                self.graph.add(line, pair if all(map(is_number, pair[2:3])) else pair[:2])
        self.are_directed += [not self.section.startswith(("*edges", "*links"))] * (
            self.graph.edges - len(self.are_directed)
        )


def read_pajek(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    network = _parse(source, options)
    weights = network.graph.weights
    graph = network.graph.graph(
        is_directed=np.array(network.are_directed, bool), may_list_both_ends=network.sections == {"*edgeslist"}
    )
    if weights.names:
        weights.defaults["weight"] = "1"
    if network.sections == {"*matrix"}:
        graph = undirected_if_symmetric(graph, options)
    count, rows, labels = network.graph.nodes, network.rows, network.labels
    if rows and (options.via or (network.has_matrix and not labels)):
        ends = np.sort(network.graph.ends().astype(np.int64), axis=1) - np.array([0, rows])
        if (ends[:, 0] >= rows).any() or (ends[:, 1] < 0).any():
            raise source.error("this is a two-mode network, but some edges join two nodes of the same kind.")
        default = numbered_labels("r", rows) + numbered_labels("c", count - rows)
        names = [labels.get(v) or name for v, name in enumerate(default)]
        return two_mode_graph(source, names[:rows], names[rows:], ends, weights, options)
    refuse_via(source, options)
    if rows:
        source.note(TWO_MODE_NOTE)
    if not labels and options.key is None and options.show is None:
        return graph
    attributes, numbers = Attributes(source, options, "label"), numbered_labels("", count)
    for v, number in enumerate(numbers):
        attributes.add(number, "label", labels.get(v, number))
    return attributes.named(graph, numbers)


def _parse(source: Source, options: ReadOptions) -> _Network:
    network, networks, keyword, is_inside = None, 0, "", True
    for line, text in enumerate(source.lines(), 1):
        words = text.split()
        first = words[0].lower().partition(":")[0] if words and words[0][0] == "*" else "".join(words[:1]) or "%"
        if first.startswith(("%", "#")) or first == "*description":
            continue
        if first == "*vertices" and keyword not in _OTHER_OBJECTS:  # a partition has such a line too
            networks += 1
            network, is_inside = network or _Network(source, options, line, words), networks == 1
        elif first in ("*network", *_OTHER_OBJECTS) or not is_inside:
            is_inside &= first == "*network"
        elif not network or (first.startswith("*") and first not in _SECTIONS):
            raise source.error(f"expected `*Vertices`, then `*Edges` or `*Arcs`; not {text[:40]!r}.", line)
        elif first in _SECTIONS:
            network.section, network.row = first, 0
            network.sections.add(first)
        else:
            network.add(line, text, words)
        keyword = first
    if network is None:
        raise source.error("there is no line `*Vertices`.")
    source.note_first_of(networks, "networks")
    return network
