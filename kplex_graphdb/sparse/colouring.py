"""Colours a graph of a few thousand vertices by repeatedly removing a large independent set as the next colour."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import lowest_bit, popcount
from kplex_graphdb.data.csr import Csr, Int32Array
from kplex_graphdb.sparse.complement import complement_of
from kplex_graphdb.sparse.csr import signed

Words = NDArray[np.int64]

MAX_VERTICES = 2048
_MIN_DENSITY = 0.4  # in a sparser graph the independent sets are so large that growing them takes too long


def independent_set_colouring(graph: Csr) -> Int32Array:
    """Return each vertex's colour. Colour 0 is the largest independent set that was found in the whole graph.

    If the graph is too sparse, every vertex gets its own colour.
    """
    n = graph.order
    if 2 * graph.edges < _MIN_DENSITY * n * (n - 1):
        return np.arange(n, dtype=np.int32)
    padded = np.pad(np.vstack([complement_of(graph), np.ones(n, np.uint8)]), ((0, 0), (0, -n % 64)))
    rows = np.packbits(padded, axis=1, bitorder="little").view(np.int64)
    colours = np.empty(n, np.int32)
    sizes = np.full(n, n + 1, np.int32)
    sets = np.zeros((n + 1, rows.shape[1]), np.int64)
    _colour(rows, rows[n], sets, sizes, colours)
    return colours


@inline
def _grow(rows: Words, left: Words, v: int, chosen: Words, free: Words) -> int:
    """Grow an independent set from v among the uncoloured vertices `left`, write it to `chosen`, and return its size.

    `rows` holds each vertex's non-neighbours, and `free` the vertices that can still be added. Each step adds the
    vertex that keeps the most others in `free`.
    """
    for word in range(len(left)):
        chosen[word], free[word] = 0, left[word]
    size = 0
    while v >= 0:
        chosen[v >> 6] |= 1 << (v & 63)
        for word in range(len(left)):
            free[word] &= rows[v, word]
        size, v, most = size + 1, -1, -1
        for word in range(len(left)):
            bits = free[word]
            while bits:
                w, bits, others = 64 * word + lowest_bit(bits), bits & (bits - 1), 0
                for each in range(len(left)):
                    others += popcount(free[each] & rows[w, each])
                if others > most:
                    v, most = w, others
    return size


@kernel
def _colour(rows: Words, left: Words, sets: Words, sizes: Int32Array, colours: Int32Array) -> None:
    """Keep an independent set grown from each vertex, and repeatedly make the largest of them the next colour.

    Sets are updated lazily: a set is grown again only when it is the largest and a member has since been coloured.
    """
    n, used = len(sizes), 0
    while True:
        v = signed(sizes.argmax())
        if sizes[v] == 0:
            return
        intact = 0
        for word in range(len(left)):
            intact += popcount(sets[v, word] & left[word])
        if intact < sizes[v]:
            sizes[v] = _grow(rows, left, v, sets[v], sets[n])
            continue
        for w in range(n):
            if (sets[v, w >> 6] >> (w & 63)) & 1:
                colours[w], sizes[w] = used, 0
                left[w >> 6] ^= 1 << (w & 63)
        used += 1
