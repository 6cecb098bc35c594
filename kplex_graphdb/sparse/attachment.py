"""Attaching the communities that have no core to those around them."""

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Csr, csr_of_ends, first_of_runs
from kplex_graphdb.sparse.components import components
from kplex_graphdb.sparse.csr import Numbers
from kplex_graphdb.sparse.matrices import limited_to

_UNITS = 1 << 20  # in a weight of 1. Sums of integers are the same on any number of threads


def attached(graph: Csr, weights: NDArray[np.float32], has_core: NDArray[np.bool_], threads: int) -> Numbers:
    """For each vertex of a graph of communities, the number of the one that it ends up in.

    In each round, each without a core joins the one to which it has the most weight. One with a core joins none, so
    no two cores come together, and the number of those without at least halves. What is left has no path to a core.
    """
    n, loose = graph.order, np.flatnonzero(~has_core)
    label, units = np.arange(n, dtype=np.int32), np.ceil(weights * np.float64(_UNITS)).astype(np.int64)
    with limited_to(threads):
        W = Matrix.from_csr(graph.start, graph.neighbours, units, ncols=n)
        while len(loose):
            # P = M(loose, :)' * W * M, where M is the membership matrix
            M = Matrix.from_coo(np.arange(n), label, 1, nrows=n, ncols=n)
            P = gb.select.offdiag((M[loose, :].new().T @ (W[loose, :].new() @ M).new()).new()).new()
            if not P.nvals:
                break
            rows, columns, values = P.to_coo()
            order = np.lexsort((columns, -values, rows))
            heaviest = order[first_of_runs(rows[order])]
            joins, _ = csr_of_ends(n, np.column_stack([rows[heaviest], columns[heaviest]]))
            label = components(joins, np.zeros(n, np.int32))[label]
            loose = np.flatnonzero(~np.isin(label, label[has_core]))
    return label
