"""Counts the triangles on each edge with a masked matrix product, one panel (a range of rows) at a time.

It is fastest when the vertices are numbered by ascending degree.
"""

from collections.abc import Iterator

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.sparse.matrices import free

_PANEL_BYTES = 1 << 22  # a bitmap panel takes a byte for each of its cells
_PANEL_WORK = 1 << 26  # adjacency list entries that one product may read, so that `stop` is checked often
_STEPS_PER_ARC = 128  # extra work counted for each arc, so that a panel of short lists also stays small
_MIN_PANEL_ROWS = 16
_CELLS_PER_STEP = 32  # clearing this many cells of a bitmap costs about one step of a merge


def triangle_panels(B: Matrix, degree: NDArray[np.int64]) -> Iterator[tuple[slice, Matrix, Matrix]]:
    """Yield `(rows, L, C)` for each panel of the adjacency matrix `B`.

    `L` holds the edges whose higher-numbered end is in `rows`, and `C` the triangle counts of the edges of `L` that
    have a triangle. Both are freed before the next panel.
    """
    for rows, as_bitmap in _panels(degree):
        # D = B(rows, :), and L = its part of the lower triangle: each edge once, at its later end
        D = B[rows, :].new()
        L = gb.select.tril(D, rows.start - 1).new()
        if as_bitmap:  # a dot product then reads only the list of the edge's earlier end, which is the shorter list
            D.ss.config["sparsity_control"] = "bitmap"
        # C<L> = D * B', the number of triangles on each edge
        C = gb.semiring.plus_pair[gb.dtypes.INT64](D @ B.T).new(mask=L.S)
        yield rows, L, C
        free(D, L, C)


def _panels(degree: NDArray[np.int64]) -> Iterator[tuple[slice, bool]]:
    """Yield each panel's rows, and whether storing them as a bitmap is cheaper than merging adjacency lists."""
    n, start = len(degree), 0
    work = np.cumsum(np.square(degree, dtype=np.float64))
    size = work + _STEPS_PER_ARC * np.cumsum(degree)
    while start < n:
        done = work[start - 1] if start else 0
        end = min(max(int(size.searchsorted(size[start] + _PANEL_WORK)), start + _MIN_PANEL_ROWS), n)
        panel_end = min(end, start + max(_PANEL_BYTES // n, 1))
        as_bitmap = (work[end - 1] - done) * _CELLS_PER_STEP >= (end - start) * n
        end = panel_end if as_bitmap else end
        yield slice(start, end), as_bitmap
        start = end
