"""The number of triangles on each edge, as a masked product. It works best with the rows in ascending degree."""

from collections.abc import Callable, Iterator

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.sparse.csr import Numbers, Offsets, later_degrees
from kplex_graphdb.sparse.matrices import free, limited_to, to_matrix

_PANEL_BYTES = 1 << 22  # a bitmap panel takes a byte for each of its cells
_PANEL_WORK = 1 << 26  # list entries that one product may walk, so that a stop is heard soon
_STEPS_PER_ARC = 128  # counted beside those, which keeps a panel of short lists small
_LEAST_PANEL_ROWS = 16
_STEPS_PER_EDGE = 500
_CELLS_PER_STEP = 32  # clearing this many cells of a bitmap costs about one step of a merge


def triangle_panels(B: Matrix, degree: NDArray[np.int64], stride: int = 1) -> Iterator[tuple[slice, Matrix, Matrix]]:
    """For each run of rows: the edges that have their later end there, and the counts of those with a triangle.

    With a stride, only every so-manyth vertex counts as a triangle's third.
    """
    thirds = B if stride == 1 else B[:, ::stride].new()
    for rows, as_bitmap in _panels(degree):
        # D = B(rows, :), and L = its part of the lower triangle: each edge once, at its later end
        D = B[rows, :].new()
        L = gb.select.tril(D, rows.start - 1).new()
        if stride > 1:
            free(D)
            D = thirds[rows, :].new()
        if as_bitmap:  # then a dot product walks the earlier end's list alone, which is the shorter
            D.ss.config["sparsity_control"] = "bitmap"
        # C<L> = D * B', the number of triangles on each edge
        C = gb.semiring.plus_pair[gb.dtypes.INT64](D @ thirds.T).new(mask=L.S)
        yield rows, L, C
        free(D, L, C)


def triangle_counts(graph: Csr, threads: int, stop: Callable[[], bool]) -> Numbers | None:
    """For each entry of `graph.neighbours`, the triangles on that edge. None after `stop()`.

    Where an edge would take very many steps, its count is estimated from a sample of the third vertices.
    """
    stride = 1 + int(graph.degrees @ later_degrees(graph).astype(np.float64)) // (_STEPS_PER_EDGE * max(graph.edges, 1))
    counts, ends = np.zeros(len(graph.neighbours), np.int32), graph.start[:-1].copy()
    with limited_to(threads):
        for rows, _, C in triangle_panels(to_matrix(graph), graph.degrees, stride):
            if stop():
                return None
            start, columns, values = (part.astype(np.int64, copy=False) for part in C.to_csr())
            _to_both_ends(graph, rows.start, start, columns, stride * values, ends, counts)
    return counts


@kernel
def _to_both_ends(
    graph: Csr, first: int, start: Offsets, columns: Offsets, values: Offsets, ends: Offsets, counts: Numbers
) -> None:
    """Rows and columns ascend, so the search in each list goes on from where it last ended."""
    for row in range(len(start) - 1):
        v = first + row
        for entry in range(start[row], start[row + 1]):
            for u, w in ((v, columns[entry]), (columns[entry], v)):
                while graph.neighbours[ends[u]] != w:
                    ends[u] += 1
                counts[ends[u]] = values[entry]


def _panels(degree: NDArray[np.int64]) -> Iterator[tuple[slice, bool]]:
    """Runs of rows, and whether a bitmap of them costs less than merging their lists would."""
    n, start = len(degree), 0
    work = np.cumsum(np.square(degree, dtype=np.float64))
    size = work + _STEPS_PER_ARC * np.cumsum(degree)
    while start < n:
        done = work[start - 1] if start else 0
        end = min(max(int(size.searchsorted(size[start] + _PANEL_WORK)), start + _LEAST_PANEL_ROWS), n)
        panel_end = min(end, start + max(_PANEL_BYTES // n, 1))
        as_bitmap = (work[end - 1] - done) * _CELLS_PER_STEP >= (end - start) * n
        end = panel_end if as_bitmap else end
        yield slice(start, end), as_bitmap
        start = end
