"""Core and truss rounds on a symmetric adjacency matrix with an empty diagonal.

Both work best when the rows are in degeneracy order, and both keep that order.
"""

from collections.abc import Callable, Iterator

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.sparse.matrices import submatrix

_PANEL_BYTES = 1 << 22  # a bitmap panel takes a byte for each of its cells
_PANEL_WORK = 1 << 26  # list entries that one product may walk, so that a stop is heard soon
_LEAST_PANEL_ROWS = 16
_CELLS_PER_STEP = 32  # clearing this many cells of a bitmap costs about one step of a merge


def degrees(B: Matrix) -> NDArray[np.int64]:
    # d = B * 1
    return B.reduce_rowwise(gb.monoid.plus[gb.dtypes.INT64]).new().to_dense(fill_value=0)


def core_round(B: Matrix, degree: int) -> tuple[Matrix, Vertices]:
    """Drop the vertices of a lower degree. Returns the rest, and their old numbers."""
    kept = np.flatnonzero(degrees(B) >= degree)
    return submatrix(B, kept), kept.astype(np.uint32)


def truss_round(B: Matrix, shared: int, stop: Callable[[], bool]) -> Matrix:
    """Drop the edges whose ends have fewer than `shared` neighbours in common. After `stop()`, drop none."""
    strong = []
    for rows, as_bitmap in _panels(degrees(B)):
        if stop():
            return B
        # D = B(rows, :), and L = its part of the lower triangle: each edge once, at its later end
        D = B[rows, :].new()
        L = gb.select.tril(D, rows.start - 1).new()
        if as_bitmap:  # then a dot product walks the earlier end's list alone, which is the shorter
            D.ss.config["sparsity_control"] = "bitmap"
        # C<L> = D * B', the number of triangles on each edge
        C = gb.semiring.plus_pair[gb.dtypes.INT64](D @ B.T).new(mask=L.S)
        strong.append([gb.select.valuege(C, shared).new() if shared > 0 else L])
    # K = pattern of the strong edges; B = K + K'
    K = gb.unary.one[gb.dtypes.INT64](gb.ss.concat(strong)).new()
    return K.ewise_add(K.T, gb.binary.any).new()


def _panels(degree: NDArray[np.int64]) -> Iterator[tuple[slice, bool]]:
    """Runs of rows, and whether a bitmap of them costs less than merging their lists would."""
    n, start = len(degree), 0
    work = np.cumsum(np.square(degree, dtype=np.float64))
    while start < n:
        done = work[start - 1] if start else 0
        end = min(max(int(work.searchsorted(done + _PANEL_WORK)), start + _LEAST_PANEL_ROWS), n)
        panel_end = min(end, start + max(_PANEL_BYTES // n, 1))
        as_bitmap = (work[end - 1] - done) * _CELLS_PER_STEP >= (end - start) * n
        end = panel_end if as_bitmap else end
        yield slice(start, end), as_bitmap
        start = end
