"""The one-mode projection: link the rows of an incidence matrix that share enough columns."""

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.sparse.matrices import limited_to, row_panels
from kplex_graphdb.support.limits import require_room


def shared_neighbour_edges(
    pairs: NDArray[np.int64], shape: tuple[int, int], least: int, threads: int
) -> NDArray[np.uint32]:
    """Return each pair of rows that share `least` or more columns, once. `pairs` are distinct (row, column) entries."""
    edges = [np.empty((0, 2), np.uint32)]
    work = np.bincount(pairs[:, 0], np.bincount(pairs[:, 1])[pairs[:, 1]], shape[0])
    with limited_to(threads):
        B = Matrix.from_coo(pairs[:, 0], pairs[:, 1], True, nrows=shape[0], ncols=shape[1])
        B_transposed = B.T.new()
        for rows in row_panels(work):
            # C = B(rows, :) * B', the number of columns that two rows share
            C = gb.semiring.plus_pair[gb.dtypes.INT64](B[rows, :] @ B_transposed).new()
            # keep the lower triangle, where C >= least
            sources, targets, _ = gb.select.valuege(gb.select.tril(C, rows.start - 1).new(), least).new().to_coo()
            require_room(shape[0], len(sources) + sum(map(len, edges)), "The graph of shared neighbours")
            edges.append(np.column_stack([sources + rows.start, targets]).astype(np.uint32))
    return np.concatenate(edges)
