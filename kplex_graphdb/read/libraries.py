"""Graphs of other libraries: NetworkX, SciPy and python-graphblas."""

import sys
from typing import Any

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import number_names
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.limits import require_room


def _is_from(library: str, given: Any, kind: str) -> bool:
    """A library that is not imported cannot have made the object."""
    return library in sys.modules and isinstance(given, getattr(sys.modules[library], kind))


def from_library(given: Any) -> NamedGraph:
    if _is_from("networkx", given, "Graph"):
        return NamedGraph.from_ends(*number_names(given.edges(), given.nodes))
    if _is_from("scipy.sparse", given, "sparray") or _is_from("scipy.sparse", given, "spmatrix"):
        entries = given.tocoo(copy=True)
        entries.sum_duplicates()
        return _from_entries(given.shape, entries.row, entries.col, entries.data)
    if _is_from("graphblas", given, "Matrix"):
        from kplex_graphdb.sparse import matrices

        return _from_entries(given.shape, *matrices.entries(given))
    raise InputError(
        f"Expected a Graph, a NetworkX graph, a SciPy sparse array or a graphblas.Matrix, not {type(given).__name__}. "
        "Graph.from_edges takes pairs, and read_graph takes a file."
    )


def _from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> NamedGraph:
    """The nodes are the row numbers. A stored zero is no edge."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"An adjacency matrix must be square, not {shape}.")
    require_room(shape[0], len(rows))
    return NamedGraph.from_ends(np.arange(shape[0]), np.column_stack([rows, columns])[values != 0])
