"""A graph without names, as the algorithms see it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Vertices = NDArray[np.uint32]

CHUNK = 1 << 17  # arrays are worked on in pieces of this size, to keep temporaries small


class Csr(NamedTuple):
    """A simple undirected graph as compressed sparse rows. Each edge is stored at both ends, and each row is sorted."""

    start: NDArray[np.int64]
    neighbours: NDArray[np.uint32]

    @property
    def order(self) -> int:
        return len(self.start) - 1

    @property
    def edges(self) -> int:
        return len(self.neighbours) // 2

    @property
    def degrees(self) -> NDArray[np.int64]:
        return self.start[1:] - self.start[:-1]

    def row(self, v: int) -> NDArray[np.uint32]:
        return self.neighbours[self.start[v] : self.start[v + 1]]

    def ends(self) -> NDArray[np.uint32]:
        """Each edge once, as a row of two vertices."""
        sources = np.repeat(np.arange(self.order, dtype=np.uint32), self.degrees)
        once = sources < self.neighbours
        return np.column_stack([sources[once], self.neighbours[once]])


def csr_of_ends(n: int, ends: NDArray[np.integer[Any]]) -> tuple[Csr, int]:
    """The graph of these edges, and the number of loops. Each arc is sorted as one 64-bit number."""
    m = len(ends)
    arcs = np.empty((2 * m, 2), "<u4")  # the low half is the target, the high half the source
    arcs[:m], arcs[m:, 0], arcs[m:, 1] = ends, ends[:, 1], ends[:, 0]
    start, loops = _sort_arcs(n, arcs)
    arcs.resize(start[-1], refcheck=False)  # no view of it is left
    return Csr(start, arcs.astype(np.uint32, copy=False)), loops


def _sort_arcs(n: int, arcs: NDArray[np.uint32]) -> tuple[NDArray[np.int64], int]:
    """Leaves the neighbour lists at the array's start. Returns where each begins, and the number of loops."""
    keys = arcs.view("<u8").reshape(-1)
    keys.sort()
    kept, loops, last = 0, 0, None
    for at in range(0, len(keys), CHUNK):
        piece, halves = keys[at : at + CHUNK], arcs[at : at + CHUNK]
        wanted, is_loop = first_of_runs(piece), halves[:, 0] == halves[:, 1]
        wanted[0], last = piece[0] != last, piece[-1]
        loops += int(is_loop.sum())
        piece = piece[wanted & ~is_loop]
        keys[kept : kept + len(piece)] = piece
        kept += len(piece)
    start = keys[:kept].searchsorted(np.arange(n + 1, dtype=np.uint64) << np.uint64(32))
    words = arcs.reshape(-1)
    for at in range(0, kept, CHUNK):  # the targets move to the front, so that no second array is needed
        targets = arcs[at : min(at + CHUNK, kept), 0].copy()
        words[at : at + len(targets)] = targets
    return start.astype(np.int64, copy=False), loops // 2


def first_of_runs(ordered: NDArray[Any]) -> NDArray[np.bool_]:
    first = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first
