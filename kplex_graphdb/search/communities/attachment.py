"""Merges each community that has no core into a neighbouring community."""

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import first_of_runs
from kplex_graphdb.data.csr import Int32Array, csr_of_ends
from kplex_graphdb.search.communities.weighted_graph import WeightedGraph, sums
from kplex_graphdb.sparse.components import components
from kplex_graphdb.sparse.matrices import free, limited_to


def merge_coreless(graph: WeightedGraph, has_core: NDArray[np.bool_], resolution: float, threads: int) -> Int32Array:
    """Given a graph whose vertices are communities, return for each the label of the community that it is merged into.

    In each round, every community without a core joins the neighbour with which modularity gains most. By weight
    alone, all would join the community of the largest hubs.
    A community with a core never picks a neighbour, so two communities with cores are never merged. Each round at
    least halves the number of coreless communities that have a neighbour. Any that remain have no path to a core.
    """
    n, loose = graph.edges.order, np.flatnonzero(~has_core)
    label, weights = np.arange(n, dtype=np.int32), graph.weights.astype(np.int64)
    with limited_to(threads):
        W = Matrix.from_csr(graph.edges.start, graph.edges.neighbours, weights, ncols=n)
        while len(loose):
            # P = M(loose, :)' * W * M, where M is the membership matrix
            M = Matrix.from_coo(np.arange(n), label, 1, nrows=n, ncols=n)
            own, links = M[loose, :].new(), W[loose, :].new()
            P = (own.T @ (to_labels := (links @ M).new())).new()
            P << gb.select.offdiag(P)
            rows, columns, values = P.to_coo()
            free(M, own, links, to_labels, P)
            if not len(rows):
                break
            volume = sums(label, graph.volume)
            gain = values - resolution / volume.sum() * volume[rows] * volume[columns]
            order = np.lexsort((columns, -gain, rows))
            best = order[first_of_runs(rows[order])]
            joins, _ = csr_of_ends(n, np.column_stack([rows[best], columns[best]]))
            label = components(joins, np.zeros(n, np.int32))[label]
            loose = np.flatnonzero(~np.isin(label, label[has_core]))
        free(W)
    return label
