"""Core and truss rounds on a symmetric adjacency matrix with an empty diagonal.

Both work best when the rows are in degeneracy order, and both keep that order.
"""

from collections.abc import Callable

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.sparse.matrices import submatrix
from kplex_graphdb.sparse.triangles import triangle_panels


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
    for _, L, C in triangle_panels(B, degrees(B)):
        if stop():
            return B
        strong.append([gb.select.valuege(C, shared).new() if shared > 0 else L])
    # K = pattern of the strong edges; B = K + K'
    K = gb.unary.one[gb.dtypes.INT64](gb.ss.concat(strong)).new()
    return K.ewise_add(K.T, gb.binary.any).new()
