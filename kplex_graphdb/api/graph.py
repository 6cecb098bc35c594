"""`Graph`."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.libraries import from_library


class Graph:
    """A simple undirected graph. Make one with `from_edges`, `read_graph` or `Database.project`.

    Direction, repeated edges and loops are dropped. A node whose only edge is a loop still counts.

    >>> graph = Graph.from_edges([("a", "b"), ("b", "a"), ("c", "c")])
    >>> graph.node_count, graph.edge_count
    (3, 1)
    """

    def __init__(self, inner: NamedGraph) -> None:
        self._inner = inner

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Hashable]] | NDArray[Any]) -> "Graph":
        """Build a graph from pairs of names, or from an (m, 2) array.

        >>> Graph.from_edges([(1, 2), (2, 3), (3, 1)])
        <Graph of 3 nodes and 3 edges>
        """
        return cls(NamedGraph.from_edges(edges))

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return self._inner.node_count

    @property
    def edge_count(self) -> int:
        """The number of distinct edges between two different nodes."""
        return self._inner.edge_count

    def nodes(self) -> list[Any]:
        """The names of all nodes.

        >>> Graph.from_edges([("a", "b"), ("c", "c")]).nodes()
        ['a', 'b', 'c']
        """
        return self._inner.nodes()

    def edges(self) -> list[tuple[Any, Any]]:
        """Each edge once, as a pair of names.

        >>> Graph.from_edges([("a", "b"), ("b", "a")]).edges()
        [('a', 'b')]
        """
        return list(map(tuple, self._inner.names[self._inner.adjacency.ends()].tolist()))

    def __repr__(self) -> str:
        return f"<Graph of {self.node_count:,} nodes and {self.edge_count:,} edges>"


def unwrap(given: Any) -> NamedGraph:
    """The inside of a `Graph`, or the like from another library's graph."""
    return given._inner if isinstance(given, Graph) else from_library(given)  # noqa: SLF001
