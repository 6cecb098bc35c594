"""Connected components."""

import numpy as np

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import adjacent


def components(graph: Csr, part: Int32Array) -> Int32Array:
    """Return each vertex's connected component, using only edges whose ends have the same value in `part`.

    Components are numbered from 0, in the order of their lowest vertices.
    """
    piece = np.full(graph.order, -1, np.int32)
    _label(graph, part, piece, np.empty(graph.order, np.uint32))
    return piece


@kernel
def _label(graph: Csr, part: Int32Array, piece: Int32Array, stack: Vertices) -> None:
    pieces = 0
    for root in range(len(part)):
        if piece[root] < 0:
            piece[root], stack[0], size = pieces, root, 1
            while size:
                size -= 1
                for w in adjacent(graph, stack[size]):
                    if piece[w] < 0 and part[w] == part[root]:
                        piece[w], stack[size] = pieces, w
                        size += 1
            pieces += 1
