"""Chooses the seeds for a heuristic that has no time to try them all."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import after


def promising_seeds(graph: Csr, seeds: Vertices, most: int) -> Vertices:
    """Cut the seeds into at most `most` consecutive blocks, and return the most promising seed of each.

    That is the seed with the most triangles on the edge to its first later neighbour, counting later vertices only.
    A dense group need not lie at the dense end of the order, so every block is represented.
    """
    stretch = len(seeds) // most + 1
    shared = np.full(-(-len(seeds) // stretch) * stretch, -1, np.int32)
    _count_shared(graph, seeds, np.zeros(graph.order, np.uint8), shared)
    return seeds[shared.reshape(-1, stretch).argmax(axis=1) + np.arange(0, len(seeds), stretch)]


@kernel
def _count_shared(graph: Csr, seeds: Vertices, marks: NDArray[np.uint8], shared: Int32Array) -> None:
    for i in range(len(seeds)):
        later, count = after(graph, seeds[i], seeds[i]), 0
        for w in later:
            marks[w] = 1
        if len(later):
            for w in after(graph, later[0], later[0]):
                count += marks[w]
        for w in later:
            marks[w] = 0
        shared[i] = count
