"""The graph that every search starts from: simple, undirected, and with named nodes."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.errors import InputError
from kplex_graphdb.limits import require_room

_CHUNK = 1 << 20  # arrays are worked on in pieces of this size, to keep temporaries small


class Csr(NamedTuple):
    """A simple undirected graph as compressed sparse rows. Each edge is stored at both ends, and each row is sorted."""

    start: NDArray[np.int64]
    neighbours: NDArray[np.uint32]

    @property
    def order(self) -> int:
        return len(self.start) - 1

    @property
    def edges(self) -> int:
        return len(self.neighbours) // 2

    @property
    def degrees(self) -> NDArray[np.int64]:
        return self.start[1:] - self.start[:-1]

    def row(self, v: int) -> NDArray[np.uint32]:
        return self.neighbours[self.start[v] : self.start[v + 1]]


class Graph:
    """A simple undirected graph. Make one with `from_edges`, `read_graph` or `Database.project`.

    Direction, repeated edges and loops are dropped. A node whose only edge is a loop still counts.

    >>> graph = Graph.from_edges([("a", "b"), ("b", "a"), ("c", "c")])
    >>> graph.node_count, graph.edge_count
    (3, 1)
    """

    # Attributes that start with an underscore are shared within the package, and only there.
    def __init__(self, names: NDArray[Any], ends: NDArray[np.integer[Any]]) -> None:
        """`ends` is an (m, 2) array of positions in `names`."""
        require_room(len(names), len(ends))
        self._names = names
        self._start, self._neighbours, self._loops = _adjacency(len(names), ends)
        self._repeats = len(ends) - self._loops - self.edge_count
        self._captions: list[Any] | None = None
        self._scope: Any = None  # the questions that it can answer, if it is only part of a graph
        self._origin: Any = None  # where in a database the graph came from, if it did

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Hashable]] | NDArray[Any]) -> "Graph":
        """Build a graph from pairs of names, or from an (m, 2) array.

        >>> Graph.from_edges([(1, 2), (2, 3), (3, 1)])
        <Graph of 3 nodes and 3 edges>
        """
        if isinstance(edges, np.ndarray):
            if edges.size and (edges.ndim != 2 or edges.shape[1] != 2):
                raise InputError(f"An array of edges must have the shape (m, 2), not {edges.shape}.")
            if edges.dtype.kind in "iu":
                return cls(*number_integers(edges.reshape(-1, 2)))
            edges = edges.tolist()
        return cls(*number_names(edges))

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self._names)

    @property
    def edge_count(self) -> int:
        """The number of distinct edges between two different nodes."""
        return len(self._neighbours) // 2

    def nodes(self) -> list[Any]:
        """The names of all nodes.

        >>> Graph.from_edges([("a", "b"), ("c", "c")]).nodes()
        ['a', 'b', 'c']
        """
        return self._names.tolist()

    def edges(self) -> list[tuple[Any, Any]]:
        """Each edge once, as a pair of names.

        >>> Graph.from_edges([("a", "b"), ("b", "a")]).edges()
        [('a', 'b')]
        """
        return list(map(tuple, self._names[self._ends()].tolist()))

    def __repr__(self) -> str:
        return f"<Graph of {self.node_count:,} nodes and {self.edge_count:,} edges>"

    def _ends(self) -> NDArray[np.uint32]:
        """Each edge once, as two positions in `_names`."""
        sources = np.repeat(np.arange(self.node_count, dtype=np.uint32), np.diff(self._start))
        once = sources < self._neighbours
        return np.column_stack([sources[once], self._neighbours[once]])


def name_array(names: Iterable[Hashable]) -> NDArray[Any]:
    """An array that holds each name as it is, tuples too."""
    return np.fromiter(names, dtype=object)


def number_names(
    pairs: Iterable[Sequence[Hashable]], nodes: Iterable[Hashable] = ()
) -> tuple[NDArray[Any], NDArray[np.uint32]]:
    """Number names in the order of their first use, `nodes` first. Returns the names and the ends."""
    place = {name: number for number, name in enumerate(dict.fromkeys(nodes))}

    def numbers() -> Iterable[int]:
        for pair in pairs:
            if isinstance(pair, str | bytes) or len(pair) != 2:
                raise InputError(f"An edge must be a pair of names, not {pair!r}.")
            for name in pair:
                if name is None or name != name:  # NaN, a table's empty cell, differs from itself
                    raise InputError(f"The edge {pair!r} lacks a name. Drop the rows with empty cells.")
                yield place.setdefault(name, len(place))

    try:
        ends = np.fromiter(numbers(), np.uint32).reshape(-1, 2)
    except TypeError as error:
        raise InputError(f"Edges must be pairs of names such as text or integers: {error}.") from None
    return name_array(place), ends


def number_integers(
    pairs: NDArray[np.integer[Any]], overwrite: bool = False
) -> tuple[NDArray[Any], NDArray[np.integer[Any]]]:
    """Number integer names in ascending order. Returns the names and the ends, which may `overwrite` the pairs."""
    flat = pairs.reshape(-1)
    pieces = [slice(at, at + _CHUNK) for at in range(0, len(flat), _CHUNK)]
    if len(flat) and flat.min() >= 0 and (top := int(flat.max())) < 2 * len(flat):
        seen = np.zeros(top + 1, bool)
        for piece in pieces:
            seen[flat[piece]] = True
        names = np.flatnonzero(seen)
        if len(names) == len(seen):
            return names, pairs
        look_up: Any = (np.cumsum(seen, dtype=np.uint32) - np.uint32(1)).take
    else:
        names = np.sort(flat)
        names = names[_first_of_runs(names)]
        look_up = names.searchsorted
    ends = flat if overwrite else np.empty(len(flat), np.uint32)
    for piece in pieces:
        ends[piece] = look_up(flat[piece])
    return names, ends.reshape(-1, 2)


def _first_of_runs(ordered: NDArray[Any]) -> NDArray[np.bool_]:
    first = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first


def _adjacency(n: int, ends: NDArray[np.integer[Any]]) -> tuple[NDArray[np.int64], NDArray[np.uint32], int]:
    """Sorted neighbour lists, and the number of loops: sort each arc as one 64-bit number."""
    m = len(ends)
    arcs = np.empty((2 * m, 2), "<u4")  # the low half is the target, the high half the source
    arcs[:m], arcs[m:, 0], arcs[m:, 1] = ends, ends[:, 1], ends[:, 0]
    keys = arcs.view("<u8").reshape(-1)
    keys.sort()
    kept, loops, last = 0, 0, None
    for at in range(0, len(keys), _CHUNK):
        piece, halves = keys[at : at + _CHUNK], arcs[at : at + _CHUNK]
        wanted, is_loop = _first_of_runs(piece), halves[:, 0] == halves[:, 1]
        wanted[0], last = piece[0] != last, piece[-1]
        loops += int(is_loop.sum())
        piece = piece[wanted & ~is_loop]
        keys[kept : kept + len(piece)] = piece
        kept += len(piece)
    start = keys[:kept].searchsorted(np.arange(n + 1, dtype=np.uint64) << np.uint64(32))
    return start.astype(np.int64, copy=False), arcs[:kept, 0].astype(np.uint32), loops // 2
