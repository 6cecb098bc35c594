"""Moving graphs into and out of GraphBLAS, and bounding its threads."""

from collections.abc import Iterator
from contextlib import contextmanager

import graphblas as gb
import numpy as np
from graphblas import Matrix  # this starts the library, under the import lock: two threads cannot race

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.support.forks import is_forked

_PANEL_ENTRIES = 1 << 22


@contextmanager
def limited_to(threads: int) -> Iterator[None]:
    """Bound this thread's GraphBLAS calls. OpenMP's pool does not survive a fork, so a child gets one."""
    with gb.ss.Context(engage=False, nthreads=1 if is_forked() else threads):
        yield


def to_matrix(graph: Csr) -> Matrix:
    """The adjacency matrix: symmetric, with an empty diagonal and one stored value."""
    return Matrix.ss.import_csr(
        nrows=graph.order,
        ncols=graph.order,
        indptr=graph.start.astype(np.uint64),
        col_indices=graph.neighbours.astype(np.uint64),
        values=np.ones(1, np.int64),
        is_iso=True,
        sorted_cols=True,
        take_ownership=True,
    )


def to_csr(matrix: Matrix) -> Csr:
    """The pattern of a matrix, which is left empty."""
    parts = matrix.ss.unpack("csr", sort=True)
    return Csr(parts["indptr"].astype(np.int64), parts["col_indices"].astype(np.uint32))


def free(*matrices: Matrix) -> None:
    """Give their memory back now. A Matrix refers to itself, and so would wait for the garbage collector."""
    for matrix in matrices:
        matrix.ss.config["sparsity_control"] = "auto"  # or an empty bitmap would stay
        matrix.clear()


def entries(matrix: Matrix) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows, columns and values of a caller's matrix."""
    with limited_to(1):
        return matrix.to_coo()


def submatrix(B: Matrix, kept: np.ndarray) -> Matrix:
    # B(kept, kept)
    return B if len(kept) == B.nrows else B[kept, kept].new()


def row_panels(entries: np.ndarray) -> Iterator[slice]:
    """Runs of rows whose product fits in bounded memory, given how many entries each row may give."""
    so_far, start = np.cumsum(entries, dtype=np.float64), 0
    while start < len(entries):
        end = int(so_far.searchsorted(so_far[start] + _PANEL_ENTRIES))
        yield slice(start, end)
        start = end
