"""Adds up the weights of parallel edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.sparse.csr import first_after, is_adjacent


def summed_weights(graph: Csr, ends: NDArray[Any], values: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each entry of `graph.neighbours`, the sum of the values of the rows of `ends` that join those two vertices.

    Rows that are no edge of the graph are ignored.
    """
    if len(ends) > graph.edges and (values != np.floor(values)).any():
        order = np.argsort(values)  # so that the rounding of a sum does not depend on the order of the rows
        ends, values = ends[order], values[order]
    sums = np.zeros(len(graph.neighbours))
    _add(graph, np.require(ends, np.uint32, ["C", "W"]), np.require(values, np.float64, ["C", "W"]), sums)
    return np.minimum(sums, np.finfo(np.float64).max, out=sums)


@kernel
def _add(graph: Csr, ends: Vertices, values: NDArray[np.float64], sums: NDArray[np.float64]) -> None:
    for row in range(len(values)):
        v, w = ends[row, 0], ends[row, 1]
        if is_adjacent(graph, v, w):
            sums[first_after(graph, v, w) - 1] += values[row]
            sums[first_after(graph, w, v) - 1] += values[row]
