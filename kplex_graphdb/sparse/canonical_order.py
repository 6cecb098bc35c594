"""A vertex order that depends only on the graph, and not on the order in which the graph was read."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import prefetch
from kplex_graphdb.data.arrays import first_of_runs, is_repeated, packed
from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.csr import Csr, Vertices

Colours = NDArray[np.uint32]

_ROUNDS = 3
_AHEAD = 32  # arcs between a prefetch and its use


def canonical_order(graph: Csr, names: Column) -> Vertices:
    """Sort the vertices by degree, then by a hash of the neighbourhood (colour refinement), then by name."""
    colours, refined = graph.degrees.astype(np.uint32), np.empty(graph.order, np.uint32)
    for _ in range(_ROUNDS):
        _refine(graph, colours, refined)
        colours, refined = refined, colours
    order = np.argsort(keys := packed(graph.degrees, colours))
    is_first = first_of_runs(keys[order])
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
        total = np.uint64(colours[v])
        for arc in range(graph.start[v], graph.start[v + 1]):
            prefetch(colours, graph.neighbours[min(arc + _AHEAD, len(graph.neighbours) - 1)])
            total += _mixed(np.uint64(colours[graph.neighbours[arc]]))
        refined[v] = _mixed(total)
