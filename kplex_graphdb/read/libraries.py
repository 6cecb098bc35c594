"""Converting the graphs of other libraries: NetworkX, igraph, SciPy, python-graphblas, and tables of edges."""

import sys
from typing import Any

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array, number_names
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import require_room


def _is_from(library: str, given: Any, kind: str) -> bool:
    """`isinstance` without importing the library: one that is not yet imported cannot have made the object."""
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
    if _is_from("igraph", given, "Graph"):
        return _from_igraph(given)
    from kplex_graphdb.read.graph import read_frame
    from kplex_graphdb.read.tables.frames import is_table

    if is_table(given):
        return read_frame(given, ReadOptions())
    raise InputError(
        "Expected a Graph, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a graphblas.Matrix, "
        f"not {type(given).__name__}. Graph.from_edges takes pairs, and read_graph takes a file."
    )


def _from_igraph(given: Any) -> NamedGraph:
    """Nodes are named by `name`, or by `from_networkx`'s `_nx_name`, if all are distinct; otherwise by index."""
    found = [given.vs[each] for each in ("name", "_nx_name") if each in given.vs.attributes()]
    unique = [name_array(each) for each in found if len(set(each) - {None}) == given.vcount()]
    if found and not unique:
        progress.listener().note("Some of the igraph graph's names are missing or repeated, so its indexes are used.")
    names = unique[0] if unique else np.arange(given.vcount())
    return NamedGraph.from_ends(names, np.array(given.get_edgelist(), np.uint32).reshape(-1, 2))


def _from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> NamedGraph:
    """The graph of an adjacency matrix. Nodes are named by row number, and a stored zero is not an edge."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"An adjacency matrix must be square, not {shape}.")
    require_room(shape[0], len(rows))
    return NamedGraph.from_ends(np.arange(shape[0]), np.column_stack([rows, columns])[values != 0])
