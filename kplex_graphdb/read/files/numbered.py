"""What the formats share that declare n nodes and number them from 1."""

from array import array
from collections.abc import Sequence

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import require_room


def whole_numbers(source: Source, line: int, words: Sequence[str], at_least: int, expected: str) -> list[int]:
    if len(words) < at_least or not all(word.isascii() and word.isdigit() and len(word) < 30 for word in words):
        raise source.error(
            f"expected {expected}, not {' '.join(words)[:60]!r}. If the format is another, give --format.", line
        )
    return list(map(int, words))


class NumberedGraph:
    def __init__(self, source: Source, line: int, nodes: int, declared_edges: int = 0) -> None:
        require_room(nodes, declared_edges, f"{source.name}, line {line}: the declared graph")
        self._source, self.nodes, self._ends = source, nodes, array("I")

    @property
    def edges(self) -> int:
        return len(self._ends) // 2

    def number(self, line: int, word: str) -> int:
        """A node's position."""
        if word.isascii() and word.isdigit() and len(word) < 30 and 0 < (number := int(word)) <= self.nodes:
            return number - 1
        raise self._source.error(f"{word[:30]!r} is not a node: the file numbers them from 1 to {self.nodes}.", line)

    def add(self, line: int, words: Sequence[str]) -> None:
        """An edge from the first two words."""
        if len(words) < 2:
            raise self._source.error("an edge needs two nodes. Is the file cut short?", line)
        self._ends.extend((self.number(line, words[0]), self.number(line, words[1])))

    def require_count(self, declared: int, *accepted: int) -> None:
        if self.edges not in accepted:
            raise self._source.error(
                f"the header declares {declared:,} edges, and the file has {self.edges:,}. It is cut short, or the "
                "header needs mending."
            )

    def ends(self) -> np.ndarray:
        return np.frombuffer(self._ends, np.uint32).reshape(-1, 2)

    def graph(self, names: np.ndarray | None = None) -> NamedGraph:
        return NamedGraph.from_ends(np.arange(1, self.nodes + 1) if names is None else names, self.ends())
