"""A vertex order that depends only on the graph, and not on the order in which the graph was read."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.data.arrays import first_of_runs, is_repeated
from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.sparse.csr import adjacent

Colours = NDArray[np.uint64]

_ROUNDS = 3


def canonical_order(graph: Csr, names: Column) -> Vertices:
    """Sort the vertices by degree, then by a hash of the neighbourhood (colour refinement), then by name."""
    colours, refined = graph.degrees.astype(np.uint64), np.empty(graph.order, np.uint64)
    for _ in range(_ROUNDS):
        _refine(graph, colours, refined)
        colours, refined = refined, colours
    order = np.lexsort((colours, graph.degrees))
    is_first = first_of_runs(colours[order])
    tied = np.flatnonzero(is_repeated(is_first))
    texts = list(map(str, names[order[tied]].tolist()))
    by_name = np.array(sorted(range(len(texts)), key=texts.__getitem__), np.int64)
    order[tied] = order[tied][by_name[np.argsort(np.cumsum(is_first)[tied][by_name], kind="stable")]]
    return order.astype(np.uint32)


@inline
def _mixed(x: np.uint64) -> np.uint64:
    """SplitMix64's finaliser."""
    x = (x ^ x >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return x ^ x >> np.uint64(31)


@kernel
def _refine(graph: Csr, colours: Colours, refined: Colours) -> None:
    for v in range(len(colours)):
        total = colours[v]
        for w in adjacent(graph, v):
            total += _mixed(colours[w])
        refined[v] = _mixed(total)
