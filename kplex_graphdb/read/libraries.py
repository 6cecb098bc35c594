"""The graphs that users already hold, and the nodes that they name."""

import difflib
import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from kplex_graphdb.errors import InputError
from kplex_graphdb.graph import Graph, number_names
from kplex_graphdb.limits import require_room
from kplex_graphdb.peel import matrices
from kplex_graphdb.question import Question

_MOST_COMPARED = 100_000


def graph_for(given: Any, question: Question) -> Graph:
    """A Graph that is able to answer the question."""
    graph = _as_graph(given)
    if graph._scope is not None:
        graph._scope.require(question)
    return graph


def _is_from(library: str, given: Any, kind: str) -> bool:
    """A library that is not imported cannot have made the object."""
    return library in sys.modules and isinstance(given, getattr(sys.modules[library], kind))


def _as_graph(given: Any) -> Graph:
    if isinstance(given, Graph):
        return given
    if _is_from("networkx", given, "Graph"):
        return Graph(*number_names(given.edges(), given.nodes))
    if _is_from("scipy.sparse", given, "sparray") or _is_from("scipy.sparse", given, "spmatrix"):
        entries = given.tocoo(copy=True)
        entries.sum_duplicates()
        return _from_entries(given.shape, entries.row, entries.col, entries.data)
    if _is_from("graphblas", given, "Matrix"):
        return _from_entries(given.shape, *matrices.entries(given))
    raise InputError(
        f"Expected a Graph, a NetworkX graph, a SciPy sparse array or a graphblas.Matrix, not {type(given).__name__}. "
        "Graph.from_edges takes pairs, and read_graph takes a file."
    )


def _from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> Graph:
    """The nodes are the row numbers. A stored zero is no edge."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"An adjacency matrix must be square, not {shape}.")
    require_room(shape[0], len(rows))
    return Graph(np.arange(shape[0]), np.column_stack([rows, columns])[values != 0])


def positions(graph: Graph, names: Sequence[Hashable]) -> list[int]:
    """Where these nodes are in the graph."""
    if not names:
        return []
    place = {name: position for position, name in enumerate(graph.nodes())}
    for name in names:
        if name not in place:
            raise InputError(f"The graph has no node {name!r}. {_hint(graph, name)}")
    return [place[name] for name in names]


def _hint(graph: Graph, name: Hashable) -> str:
    by_text = {str(other).casefold(): other for other in graph._names[:_MOST_COMPARED].tolist()}
    if any(isinstance(other, tuple) for other in by_text.values()) and not isinstance(name, tuple):
        return "`containing` takes several names, so put one that is a tuple in a list."
    if close := difflib.get_close_matches(str(name).casefold(), by_text, n=1, cutoff=0.75):
        return f"Did you mean {by_text[close[0]]!r}?"
    return "Check its spelling, and the --key." if graph._origin else "Check its spelling."
