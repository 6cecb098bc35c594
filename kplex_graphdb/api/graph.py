"""`Graph`."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import refusal
from kplex_graphdb.read.libraries import from_library


class Graph:
    """A simple undirected graph. Make one with `from_edges`, `from_table`, `read_graph` or `Database.project`.

    Direction, repeated edges and loops are dropped. A node whose only edge is a loop is kept.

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

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        columns: Sequence[str | int] | None = None,
        key: str | int | None = None,
        show: str | int | None = None,
        via: str | int | Sequence[str | int] | None = None,
        min_shared: int | None = None,
        max_via_degree: int | None = None,
        node_where: str | Iterable[str] | None = None,
        rel_where: str | Iterable[str] | None = None,
        mutual: bool = False,
        min_rels: int | None = None,
        nodes: Any = None,
        weight: str | int | None = None,
        weight_by_count: bool = False,
    ) -> "Graph":
        """Build a graph from a pandas, Polars or Arrow table, or from a list of dicts.

        Args:
            table: One row for each edge. With `via`, each row has a node and its values, such as an account's phone.
            columns: The two columns that hold each edge's nodes, by name or by number from 1. By default they are
                detected from the columns' names and contents.
            key: With `via` or `nodes`, the column that names the nodes.
            show: With `via` or `nodes`, a column to return in each group's `captions`.
            via: Link two nodes if they share a value in one of these columns. Empty cells never match.
            min_shared, max_via_degree, node_where, rel_where, mutual, min_rels: As in `read_graph`.
            nodes, weight, weight_by_count: As in `read_graph`.

        >>> rows = [{"account": "a", "phone": 1}, {"account": "b", "phone": 1}, {"account": "c", "phone": 2}]
        >>> Graph.from_table(rows, key="account", via="phone").edges()
        [('a', 'b')]
        """
        options = ReadOptions.of(locals())
        from kplex_graphdb.read.graph import read_frame

        return cls(read_frame(table, options))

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


def unwrap(given: Any, options: ReadOptions | None = None) -> NamedGraph:
    """The `NamedGraph` that a `Graph` wraps, or a new one converted from another library's graph or table."""
    if not isinstance(given, Graph):
        return from_library(given, options)
    if options and options.is_weighted:
        raise refusal(
            "A Graph gets its weights when it is read. Give <weight> or <weight_by_count> to `read_graph`, "
            "`Graph.from_table` or `project` instead."
        )
    return given._inner  # noqa: SLF001
