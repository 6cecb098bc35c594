"""Fills a workspace from the sparse graph, or from a branch of a wider workspace. The same code serves all widths."""

from typing import Any

import numpy as np

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import lowest_bit, popcount, span, view
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.engine.subproblem import Scratch
from kplex_graphdb.search.engine.workspace import SETS_PER_BRANCH, USED, Workspace
from kplex_graphdb.sparse.csr import after

Words = Any  # a pointer to int64


@inline
def _reset(g: Workspace, size: int) -> None:
    g.size, g.words_in_use, g.bottom, g.top = size, (size + 63) >> 6, 0, 1
    g.trail_size = view(g.counts_at, np.int32)[0] = 0
    frames, used = view(g.frames_at, np.int64), view(g.used_at, np.int64)
    for word in range(g.words):
        used[word] = 0
        for i in range(SETS_PER_BRANCH):
            frames[i * g.words + word] = 0


@inline
def tile_place(v: int, words: int) -> int:
    """The position of vertex v in a row of tiles. The layout follows the order in which `vector.missing` counts."""
    shift = 3 if words <= 2 else 2
    return (v & ~63) + ((v & ((1 << shift) - 1)) << (6 - shift)) + ((v & 63) >> shift)


@inline
def _tile(g: Workspace) -> None:
    rows, tiles, words = view(g.rows_at, np.int64), view(g.tiles_at, np.int64), g.words
    for word in range(g.words_in_use):
        for v in range(g.size):
            tiles[word * 64 * words + tile_place(v, words)] = rows[v * words + word]


@inline
def load(graph: Csr, scratch: Scratch, size: int, g: Workspace) -> None:
    """Make the subproblem in `scratch` the only open branch of a workspace."""
    _reset(g, size)
    rows, frames, words = view(g.rows_at, np.int64), view(g.frames_at, np.int64), g.words
    for i in range(size):
        v = scratch.members[i]
        view(g.ids_at, np.uint32)[i], scratch.place[v] = v, i + 1
        view(g.used_at, np.int64)[i >> 6] |= (scratch.role[v] == USED) << (i & 63)
        for which in range(SETS_PER_BRANCH):
            frames[which * words + (i >> 6)] |= ((scratch.sets[i] >> which) & 1) << (i & 63)
    for word in range(size * words):
        rows[word] = -1
    for i in range(size):
        v, inside = scratch.members[i], 0
        for w in after(graph, v, v):
            scratch.touched[np.uint64(inside)] = scratch.place[w]  # branch-free: an `if` would be unpredictable
            inside += scratch.place[w] != 0
        for place in span(scratch.touched, 0, inside):
            j = place - 1
            rows[i * words + (j >> 6)] ^= 1 << (j & 63)
            rows[j * words + (i >> 6)] ^= 1 << (i & 63)
    for v in span(scratch.members, 0, size):
        scratch.place[v] = 0
    _tile(g)


@inline
def _next_move(mask: int, gaps: int, distance: int) -> tuple[int, int, int]:
    """One step of `_squeeze`. Returns the bits that move `distance` places down, then the new mask and the new gaps."""
    odd = gaps
    for step in (1, 2, 4, 8, 16, 32):
        odd ^= odd << step
    moving = odd & mask
    return moving, (mask ^ moving) | _down(moving, distance), gaps & ~odd


@inline
def _down(word: int, distance: int) -> int:
    return np.int64(np.uint64(word) >> np.uint64(distance))  # type: ignore[return-value]


@inline
def _squeeze(column: Words, count: int, mask: int) -> None:
    """In each of `count` words, pack the bits under the mask together, as x86's `pext` would.

    A kept bit moves down by the number of gaps below it, one binary digit of that number at a time.
    """
    gaps = ~mask << 1
    for i in range(count):
        column[i] &= mask
    for digit in range(6):
        moving, mask, gaps = _next_move(mask, gaps, 1 << digit)
        if moving:
            for i in range(count):
                part = column[i] & moving
                column[i] = (column[i] ^ part) | _down(part, 1 << digit)


@inline
def _append(target: Words, at: int, offset: int, bits: int, width: int) -> None:
    """Write `width` bits at bit `offset` of the set that starts at `target[at]`. The set must be zero from there on."""
    word, shift = at + (offset >> 6), offset & 63
    target[word] |= bits << shift
    if shift + width > 64:
        target[word + 1] = _down(bits, 64 - shift)


@inline
def _alive(g: Workspace, branch: int, word: int) -> int:
    frames, at = view(g.frames_at, np.int64), SETS_PER_BRANCH * branch * g.words + word
    return frames[at] | frames[at + g.words] | frames[at + 2 * g.words]


@inline
def top_size(g: Workspace) -> int:
    """How many vertices the top branch has in its three sets."""
    size = 0
    for word in range(g.words_in_use):
        size += popcount(_alive(g, g.top - 1, word))
    return size


@inline
def narrow(wide: Workspace, scratch: Scratch, g: Workspace) -> None:
    """Move the top branch of a wide workspace to a narrower one, renumbering its vertices."""
    wide.top -= 1
    size = 0
    for word in range(wide.words_in_use):
        alive = _alive(wide, wide.top, word)
        while alive:
            v = 64 * word + lowest_bit(alive)
            scratch.members[size], view(g.ids_at, np.uint32)[size] = v, view(wide.ids_at, np.uint32)[v]
            size, alive = size + 1, alive & (alive - 1)
    _reset(g, size)
    rows, wide_rows = view(g.rows_at, np.int64), view(wide.rows_at, np.int64)
    for word in range(size * g.words):
        rows[word] = 0
    # `column` is a buffer for one word of each matrix row, of each of the branch's sets, and of the used set.
    column, offset = view(g.frames_at + 8 * SETS_PER_BRANCH * g.words, np.int64), 0
    for word in range(wide.words_in_use):
        alive = _alive(wide, wide.top, word)
        if not alive:
            continue
        for i in range(size):
            column[i] = wide_rows[scratch.members[i] * wide.words + word]
        for i in range(SETS_PER_BRANCH):
            column[size + i] = view(wide.frames_at, np.int64)[(SETS_PER_BRANCH * wide.top + i) * wide.words + word]
        column[size + SETS_PER_BRANCH] = view(wide.used_at, np.int64)[word]
        _squeeze(column, size + SETS_PER_BRANCH + 1, alive)
        width = popcount(alive)
        for i in range(size):
            _append(rows, i * g.words, offset, column[i], width)
        for i in range(SETS_PER_BRANCH):
            _append(view(g.frames_at, np.int64), i * g.words, offset, column[size + i], width)
        _append(view(g.used_at, np.int64), 0, offset, column[size + SETS_PER_BRANCH], width)
        offset += width
    _tile(g)
