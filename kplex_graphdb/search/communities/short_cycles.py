"""An exhaustive search for the smallest cores: triangles and squares (4-cycles). Every larger core contains one."""

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.data.csr import Csr, Int32Array
from kplex_graphdb.search.communities.cores import Cores
from kplex_graphdb.sparse.csr import adjacent


def add_short_cycles(graph: Csr, cores: Cores, triangles: bool, squares: bool) -> None:
    """Give a triangle or a square as a core to each part that contains one, and is still marked in `cores.wanted`.

    Those parts must have no core yet, and no edge may join two parts. It is fast if vertices ascend by degree.
    """
    if triangles or squares:
        _find(graph, cores, triangles, squares, *np.full((3, graph.order), -1, np.int32))


@inline
def _take(cores: Cores, v: int, u: int, w: int, fourth: int) -> None:
    cores.core[v] = cores.core[u] = cores.core[w] = cores.core[fourth] = v
    cores.wanted[cores.part[v]] = 0


@kernel
def _find(
    graph: Csr, cores: Cores, triangles: bool, squares: bool, beside: Int32Array, seen: Int32Array, by: Int32Array
) -> None:
    """Chiba and Nishizeki's method: walk two steps from each vertex v, through lower-numbered vertices only.

    Each cycle is found from its highest vertex, and no list that is scanned is longer than the list of v.
    """
    for v in range(len(beside) - 1, -1, -1):
        part = cores.part[v]
        if cores.wanted[part]:
            for u in adjacent(graph, v):
                beside[u] = v
            for u in adjacent(graph, v):
                if u < v:
                    for w in adjacent(graph, u):
                        if w < v and cores.wanted[part]:
                            if squares and seen[w] == v:
                                _take(cores, v, u, w, by[w])
                            elif triangles and beside[w] == v:
                                _take(cores, v, u, w, w)
                            seen[w], by[w] = v, u
