"""Merges each community that has no core into a neighbouring community."""

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import first_of_runs
from kplex_graphdb.data.csr import Csr, Int32Array, csr_of_ends
from kplex_graphdb.sparse.components import components
from kplex_graphdb.sparse.matrices import limited_to

_UNITS = 1 << 20  # weights are scaled by this to integers, whose sums do not depend on the number of threads


def merge_coreless(graph: Csr, weights: NDArray[np.float32], has_core: NDArray[np.bool_], threads: int) -> Int32Array:
    """Given a graph whose vertices are communities, return for each the label of the community that it is merged into.

    In each round, every community without a core joins the neighbour to which it has the greatest total edge weight.
    A community with a core never picks a neighbour, so two communities with cores are never merged. Each round at
    least halves the number of coreless communities that have a neighbour. Any that remain have no path to a core.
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
