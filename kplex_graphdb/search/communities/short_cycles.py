"""The smallest cores, a triangle and a square, found for certain. Every larger core holds one of them."""

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.communities.cores import Cores
from kplex_graphdb.sparse.csr import Numbers, adjacent


def add_short_cycles(graph: Csr, cores: Cores, triangles: bool, squares: bool) -> None:
    """Give one to each part that wants a core, and has none yet. The vertices must be in ascending degree."""
    if triangles or squares:
        _find(graph, cores, triangles, squares, *np.full((3, graph.order), -1, np.int32))


@inline
def _take(cores: Cores, v: int, u: int, w: int, fourth: int) -> None:
    cores.core[v] = cores.core[u] = cores.core[w] = cores.core[fourth] = v
    cores.wanted[cores.part[v]] = 0


@kernel
def _find(
    graph: Csr, cores: Cores, triangles: bool, squares: bool, beside: Numbers, seen: Numbers, by: Numbers
) -> None:
    """As Chiba and Nishizeki do: walk two steps from each cycle's last vertex, and so only into shorter lists."""
    for v in range(len(beside) - 1, -1, -1):
        part = cores.part[v]
        if cores.wanted[part]:
            for u in adjacent(graph, v):
                beside[u] = v
            for u in adjacent(graph, v):
                if u < v and cores.part[u] == part:
                    for w in adjacent(graph, u):
                        if w < v and cores.part[w] == part and cores.wanted[part]:
                            if squares and seen[w] == v:
                                _take(cores, v, u, w, by[w])
                            elif triangles and beside[w] == v:
                                _take(cores, v, u, w, w)
                            seen[w], by[w] = v, u
