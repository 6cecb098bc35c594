"""The adjacency structure that the algorithms use, and how it is built from a list of edges."""

import itertools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import first_of_runs

Vertices = NDArray[np.uint32]
Int32Array = NDArray[np.int32]
Int64Array = NDArray[np.int64]

CHUNK = 1 << 17  # arrays are worked on in pieces of this size, to keep temporaries small
_CHUNKS_AT_ONCE = 4


class Csr(NamedTuple):
    """A simple undirected graph as compressed sparse rows. Each edge is stored at both ends, and each row is sorted."""

    start: NDArray[np.int64]
    neighbours: NDArray[np.uint32]

    @property
    def order(self) -> int:
        """The number of vertices."""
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


def csr_of_ends(
    n: int, ends: NDArray[np.integer[Any]], on_part: Callable[[int, int], None] = lambda *_: None
) -> tuple[Csr, int]:
    """Build a graph of n vertices from an (m, 2) array of edges. Returns it and the number of loops that were dropped.

    Each arc (an edge in one direction) is sorted as one 64-bit number, and then only its target is kept. A large graph
    is built in parts, by ranges of source vertices. Each part is sorted in the free space after the finished rows, and
    pages that are never touched use no memory, so the peak is 10 bytes an edge. `on_part(done, total)` is for progress.
    """
    words, start, filled, loops = np.empty(4 * len(ends) + 2, "<u4"), np.zeros(n + 1, np.int64), 0, 0
    for part, (first, last) in enumerate(itertools.pairwise(borders := _borders(n, ends))):
        on_part(part, len(borders) - 1)
        room = slice(filled + filled % 2, None)
        filled, own = _keep_targets(_sorted_arcs(ends, first, last, words[room].view("<u8")), words, filled, start[1:])
        loops += own
    words.resize(filled, refcheck=False)  # safe, since no view of `words` is left
    return Csr(np.cumsum(start, out=start), words.astype(np.uint32, copy=False)), loops // 2


def _borders(n: int, ends: NDArray[np.integer[Any]]) -> list[int]:
    """The first vertex of each part, then n. A large graph has three parts, with about 1/2, 1/4 and 1/4 of the arcs."""
    if len(ends) <= _CHUNKS_AT_ONCE * CHUNK:
        return [0, n]
    return [0, *map(int, np.quantile(ends[:: len(ends) // CHUNK + 1], [0.5, 0.75])), n]


def _sorted_arcs(ends: NDArray[np.integer[Any]], first: int, last: int, arcs: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Sort the arcs with `first` <= source < `last` into the start of `arcs`, each as source << 32 | target."""
    count = 0
    for at in range(0, len(ends), CHUNK):
        edges = np.ascontiguousarray(ends[at : at + CHUNK], "<u4").view("<u8").reshape(-1)
        for piece in (edges, edges << 32 | edges >> 32):
            wanted = np.flatnonzero(piece - (first << 32) < (last - first) << 32)
            piece.take(wanted, out=arcs[count : count + len(wanted)], mode="clip")
            count += len(wanted)
    arcs[:count].sort()
    return arcs[:count]


def _keep_targets(
    arcs: NDArray[np.uint64], words: Vertices, filled: int, degrees: NDArray[np.int64]
) -> tuple[int, int]:
    """Append the targets of sorted arcs to `words[:filled]`, without loops and repeats, and add to `degrees`.

    Returns the new `filled`, and the number of arcs that were loops.
    """
    loops, last = 0, None
    for at in range(0, len(arcs), CHUNK):
        piece = arcs[at : at + CHUNK]
        sources, targets = (piece >> 32).astype(np.int64), piece.astype(np.uint32)
        wanted, is_loop = first_of_runs(piece), sources == targets
        wanted[0], last = piece[0] != last, piece[-1]
        wanted &= ~is_loop
        counts, targets = np.bincount(sources[wanted] - sources[0]), targets[wanted]
        degrees[sources[0] : sources[0] + len(counts)] += counts
        words[filled : filled + len(targets)] = targets
        filled, loops = filled + len(targets), loops + int(np.count_nonzero(is_loop))
    return filled, loops
