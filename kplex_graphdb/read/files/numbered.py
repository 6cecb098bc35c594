"""Helpers for formats that declare n nodes and number them from 1: DIMACS, METIS, Matrix Market, Pajek, DL."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.attribute_values import AttributeValues
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.contents import is_number, is_zero
from kplex_graphdb.support.limits import require_room


def whole_numbers(source: Source, line: int, words: Sequence[str], at_least: int, expected: str) -> list[int]:
    if len(words) < at_least or not all(word.isascii() and word.isdigit() and len(word) < 30 for word in words):
        cure = Message("If the file is in another format, give <format>.")
        raise source.error(f"expected {expected}, not {' '.join(words)[:60]!r}. " + cure, line)
    return list(map(int, words))


def node_index(source: Source, line: int, word: str, nodes: int) -> int:
    """Validate a node's number in the file, which counts from 1, and return its index from 0."""
    if word.isascii() and word.isdigit() and len(word) < 30 and 0 < (number := int(word)) <= nodes:
        return number - 1
    raise source.error(f"{word[:30]!r} is not a node: the file numbers them from 1 to {nodes}.", line)


def is_edge_cell(source: Source, line: int, word: str) -> bool:
    """Whether a cell of a matrix is an edge: a number other than zero. `.` and `NA` mean a missing value."""
    if not is_number(word) and word.lower() not in (".", "na"):
        raise source.error(f"expected a number in the matrix, not {word[:30]!r}.", line)
    return is_number(word) and not is_zero(word)


class NumberedGraph:
    def __init__(self, source: Source, options: ReadOptions, line: int, nodes: int, declared_edges: int = 0) -> None:
        require_room(nodes, declared_edges, f"{source.name}, line {line}: the declared graph")
        self._source, self.nodes, self._ends = source, nodes, array("I")
        self.weights = AttributeValues(options)

    @property
    def edges(self) -> int:
        return len(self._ends) // 2

    def number(self, line: int, word: str) -> int:
        return node_index(self._source, line, word, self.nodes)

    def add(self, line: int, words: Sequence[str]) -> None:
        """Add the edge between the first two words. A third word is its weight."""
        if len(words) < 2:
            raise self._source.error("an edge needs two nodes. Is the file cut short?", line)
        if len(words) > 2 and (self.weights.are_wanted or not self._ends):  # the first tells that there are weights
            self.weights.add(self.edges, "weight", words[2])
        self._ends.extend((self.number(line, words[0]), self.number(line, words[1])))

    def require_count(self, declared: int, *accepted: int) -> None:
        if self.edges not in accepted:
            raise self._source.error(
                f"the header declares {declared:,} edges, and the file has {self.edges:,}. The file is cut short, or "
                "the header is wrong."
            )

    def ends(self) -> np.ndarray:
        return np.frombuffer(self._ends, np.uint32).reshape(-1, 2)

    def graph(self, **shape: Any) -> Multigraph:
        """Build the graph. `shape` holds the `Multigraph` fields that depend on the format, such as `is_directed`."""
        names = np.arange(1, self.nodes + 1)
        return Multigraph(names, self.ends(), edge_properties=self.weights.numbered(self.edges), **shape)
