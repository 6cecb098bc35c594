"""The one-mode projection: link the rows of an incidence matrix that share enough columns."""

from array import array
from collections.abc import Callable

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.sparse.matrices import free, limited_to, row_panels


def shared_neighbour_edges(
    pairs: NDArray[np.int64],
    shape: tuple[int, int],
    least: int,
    threads: int,
    require_room: Callable[[int], None] = lambda _: None,
    with_counts: bool = False,
) -> tuple[NDArray[np.uint32], NDArray[np.float64]]:
    """Return each pair of rows that share `least` or more columns, once. `pairs` are distinct (row, column) entries.

    `with_counts`, also return how many columns each pair shares.
    `require_room` is called with numbers of edges that the result is sure to reach, and may raise.
    """
    ends, counts, degrees = array("I"), array("d"), np.bincount(pairs[:, 1])[pairs[:, 1]]
    if least == 1:  # a row is linked at least to all the other rows of its fullest column
        np.maximum.at(fullest := np.ones(shape[0], np.int64), pairs[:, 0], degrees)
        require_room(int((fullest - 1).sum()) // 2)
    with limited_to(threads):
        B = Matrix.from_coo(pairs[:, 0], pairs[:, 1], True, nrows=shape[0], ncols=shape[1])
        B_transposed = B.T.new()
        for rows in row_panels(np.bincount(pairs[:, 0], degrees, shape[0])):
            # C = B(rows, :) * B', the number of columns that two rows share
            C = gb.semiring.plus_pair[gb.dtypes.INT64]((D := B[rows, :].new()) @ B_transposed).new()
            # keep the lower triangle, where C >= least
            C << gb.select.tril(C, rows.start - 1)
            C << gb.select.valuege(C, least)
            sources, targets, shared = C.to_coo(values=with_counts)
            free(D, C)
            require_room(len(ends) // 2 + len(sources))
            ends.frombytes(np.column_stack([sources + rows.start, targets]).astype(np.uint32).tobytes())
            counts.frombytes(shared.astype(np.float64).tobytes() if with_counts else b"")
        free(B, B_transposed)
    return np.frombuffer(ends, np.uint32).reshape(-1, 2), np.frombuffer(counts)
