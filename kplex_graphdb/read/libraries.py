"""Converting the graphs of other libraries: NetworkX, igraph, SciPy, python-graphblas, and tables of edges."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array, number_names
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError, refusal
from kplex_graphdb.read.weights import as_numbers, checked, weighted
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import require_room


def _is_from(library: str, given: Any, kind: str) -> bool:
    """`isinstance` without importing the library: one that is not yet imported cannot have made the object."""
    return library in sys.modules and isinstance(given, getattr(sys.modules[library], kind))


class _Edges(NamedTuple):
    names: NDArray[Any]
    ends: NDArray[Any]
    cells_of: Callable[[str], Sequence[Any]]  # each edge's value of an attribute, or None


def from_library(given: Any, options: ReadOptions | None = None) -> NamedGraph:
    """`options` may ask for weights."""
    options = options or ReadOptions()
    if (edges := _edges_of(given)) is None:
        return _from_table(given, options)
    graph, values = NamedGraph.from_ends(edges.names, edges.ends), None
    if options.weight is not None:
        cells, cure = edges.cells_of(name := str(options.weight)), "Correct it, or remove such edges from the graph."
        if cells and all(cell is None for cell in cells):
            raise refusal("No edge has the attribute {!r}. Check its name, or use <weight_by_count>.", name)
        values = checked(as_numbers(cells), name, edges.names, edges.ends, cells.__getitem__, lambda _: cure)
    return weighted(graph, edges.ends, values) if options.is_weighted else graph


def _edges_of(given: Any) -> _Edges | None:
    if _is_from("networkx", given, "Graph"):
        return _Edges(*number_names(given.edges(), given.nodes), lambda name: [e[2] for e in given.edges(data=name)])
    if _is_from("scipy.sparse", given, "sparray") or _is_from("scipy.sparse", given, "spmatrix"):
        entries = given.tocoo(copy=True)
        entries.sum_duplicates()
        return _from_entries(given.shape, entries.row, entries.col, entries.data)
    if _is_from("graphblas", given, "Matrix"):
        from kplex_graphdb.sparse import matrices

        return _from_entries(given.shape, *matrices.entries(given))
    return _from_igraph(given) if _is_from("igraph", given, "Graph") else None


def _from_table(given: Any, options: ReadOptions) -> NamedGraph:
    from kplex_graphdb.read.graph import read_frame
    from kplex_graphdb.read.tables.frames import is_table

    if is_table(given):
        return read_frame(given, options)
    raise InputError(
        "Expected a Graph, a table of edges, a NetworkX or igraph graph, a SciPy sparse array or a graphblas.Matrix, "
        f"not {type(given).__name__}. Graph.from_edges takes pairs, and read_graph takes a file."
    )


def _from_igraph(given: Any) -> _Edges:
    """Nodes are named by `name`, or by `from_networkx`'s `_nx_name`, if all are distinct; otherwise by index."""
    found = [given.vs[each] for each in ("name", "_nx_name") if each in given.vs.attributes()]
    unique = [name_array(each) for each in found if len(set(each) - {None}) == given.vcount()]
    if found and not unique:
        progress.listener().note("Some of the igraph graph's names are missing or repeated, so its indexes are used.")
    names, ends = unique[0] if unique else np.arange(given.vcount()), np.array(given.get_edgelist(), np.uint32)
    return _Edges(
        names, ends.reshape(-1, 2), lambda name: given.es[name] if name in given.es.attributes() else [None] * len(ends)
    )


def _from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> _Edges:
    """The graph of an adjacency matrix. Nodes are named by row number, and a stored zero is not an edge."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"An adjacency matrix must be square, not {shape}.")
    require_room(shape[0], len(rows))

    def cells_of(name: str) -> list[Any]:
        if name != "weight":
            raise refusal("A matrix has no attribute {!r}. To use its values, give <weight='weight'>.", name)
        return (values[values != 0] + 0).tolist()  # True becomes 1

    return _Edges(np.arange(shape[0]), np.column_stack([rows, columns])[values != 0], cells_of)
