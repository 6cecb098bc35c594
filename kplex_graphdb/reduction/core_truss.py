"""Core-first core-truss co-pruning (CF-CTCP; Gao, Yu, Liu and Long, PVLDB 18(2), section 5.1).

It finds the largest subgraph in which every vertex has at least `degree` neighbours and the ends of every edge have at
least `shared` common neighbours. A vertex of too low a degree is removed at once, which is cheap. Counting triangles is
deferred: an edge loses a triangle only when one of its ends loses an edge. So an edge with t more triangles than it
needs is counted again only after its two ends have together lost more than t edges.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import popcount, span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import adjacent, induced, signed

_MATRIX_WORDS = 128  # the widest bit matrix that is used to count triangles: 8 MB
_MATRIX_WORDS_PER_ARC = 4  # in a sparser graph, walking the lists is quicker
_WORK_PER_CALL = 20_000_000
_NEVER_COUNTED = np.iinfo(np.int32).max
_COUNTERS = np.dtype([(name, np.int64) for name in ("degree", "shared", "arcs", "head", "tail", "marked")])


class _Peeling(NamedTuple):
    graph: Csr  # an arc is one direction of an edge. A deleted arc points at vertex n
    twin: Int32Array  # for each arc (u, v), the index of u in v's adjacency list
    recount_below: Int32Array  # for each arc: count its triangles again when the sum of its ends' degrees is below this
    degree: Int32Array
    queue: Vertices  # a circular buffer of the vertices whose edges may need a recount
    queued: NDArray[np.uint8]
    to_remove: Vertices  # a stack of the vertices that are about to be removed
    marks: NDArray[np.uint8]  # 1 at each neighbour of the vertex `counters.marked`. Used when there is no matrix
    matrix: NDArray[np.uint64]  # the adjacency bit matrix, or empty
    counters: Any  # one _COUNTERS record: the two thresholds, the arcs left, the queue's ends and the marked vertex


def co_prune(graph: Csr, degree: int, shared: int, stop: Callable[[float], bool]) -> tuple[Csr, Vertices]:
    """Return the pruned graph and the old numbers of its vertices.

    `stop` is called with the fraction of the current pass that is done. If it returns True, the pruning ends early.
    """
    kept, settled = np.arange(graph.order, dtype=np.uint32), False
    while not settled and len(kept) and not stop(0):
        peeling = _start(graph, degree, shared)
        counters = peeling.counters[0]
        _find_twins(peeling)
        # Walking over deleted arcs wastes time, so the graph is rebuilt whenever it has halved.
        while not (settled := _prune(peeling, _WORK_PER_CALL)) and counters["arcs"] > graph.edges:
            if stop(counters["head"] / counters["tail"]):
                break
        alive = np.flatnonzero(peeling.degree >= degree).astype(np.uint32)
        graph = peeling.graph
        del peeling  # before the next graph is built
        graph, kept = induced(graph, alive), kept[alive]
    return graph, kept


def _start(graph: Csr, degree: int, shared: int) -> _Peeling:
    n, arcs = graph.order, len(graph.neighbours)
    words = -(-n // 512) * 8
    use_matrix = shared > 0 and words <= min(_MATRIX_WORDS, _MATRIX_WORDS_PER_ARC * arcs // n)
    return _Peeling(
        graph=Csr(graph.start, graph.neighbours.copy()),
        twin=np.empty(arcs, np.int32),
        recount_below=np.full(arcs, _NEVER_COUNTED if shared > 0 else 0, np.int32),
        degree=np.zeros(n, np.int32),
        queue=np.arange(n, dtype=np.uint32),
        queued=np.ones(n, np.uint8),
        to_remove=np.empty(n, np.uint32),
        marks=np.zeros(n + 1, np.uint8),
        matrix=np.zeros(n * words if use_matrix else 0, np.uint64),
        counters=np.array([(degree, shared, arcs, 0, n, n)], _COUNTERS),
    )


@kernel
def _find_twins(p: _Peeling) -> None:
    """Fill `twin`, `degree` and `matrix`.

    The lists are sorted and u ascends, so u's index in v's list is the number of arcs into v that were seen so far.
    """
    n = len(p.degree)
    words = len(p.matrix) // n
    for u in range(n):
        for arc in range(p.graph.start[u], p.graph.start[u + 1]):
            v = p.graph.neighbours[arc]
            p.twin[arc] = p.degree[v]
            p.degree[v] += 1
            if words:
                p.matrix[u * words + (v >> 6)] |= np.uint64(1 << (v & 63))


@inline
def _revisit(p: _Peeling, v: int) -> None:
    if not p.queued[v]:
        state = p.counters[0]
        p.queued[v] = 1
        p.queue[state.tail % len(p.queue)] = v
        state.tail += 1


@inline
def _cut(p: _Peeling, u: int, arc: int) -> None:
    n, state, v = len(p.degree), p.counters[0], p.graph.neighbours[arc]
    p.graph.neighbours[arc] = p.graph.neighbours[p.graph.start[v] + p.twin[arc]] = n
    state.arcs -= 2
    words = len(p.matrix) // n
    for a, b in ((signed(u), signed(v)), (signed(v), signed(u))):
        p.degree[a] -= 1
        _revisit(p, a)
        if words:
            p.matrix[a * words + (b >> 6)] ^= np.uint64(1 << (b & 63))
        elif a == state.marked:
            p.marks[b] = 0


@inline
def _core_prune(p: _Peeling, v: int) -> None:
    """Core pruning: remove v if its degree is too low, and then every vertex whose degree falls too low as a result."""
    least = p.counters[0].degree
    p.to_remove[0], waiting = v, signed(0 < p.degree[v] < least)
    while waiting:
        waiting -= 1
        u = p.to_remove[waiting]
        for arc in range(p.graph.start[u], p.graph.start[u + 1]):
            w = p.graph.neighbours[arc]
            if w < len(p.degree):
                _cut(p, u, arc)
                if p.degree[w] == least - 1:
                    p.to_remove[waiting] = w
                    waiting += 1


@inline
def _mark(p: _Peeling, u: int) -> None:
    n, state = len(p.degree), p.counters[0]
    if state.marked < n:
        for w in adjacent(p.graph, state.marked):
            p.marks[w] = 0
    for w in adjacent(p.graph, u):
        p.marks[w] = w < n
    state.marked = u


@inline
def _triangles(p: _Peeling, u: int, v: int) -> int:
    words, found = len(p.matrix) // len(p.degree), 0
    if words:
        left = span(p.matrix, u * words, u * words + words)
        right = span(p.matrix, v * words, v * words + words)
        for i in range(len(left)):
            found += popcount(left[i] & right[i])
        return found
    if p.counters[0].marked != u:
        _mark(p, u)
    for w in adjacent(p.graph, v):
        found += p.marks[w]
    return found


@kernel
def _prune(p: _Peeling, most_work: int) -> bool:
    """Prune until about `most_work` is spent or half of the arcs are gone. Returns whether the fixpoint is reached."""
    n, state, start, work = len(p.degree), p.counters[0], p.graph.start, 0
    while state.head < state.tail and work < most_work and 2 * state.arcs >= len(p.twin):
        u = signed(p.queue[state.head % n])
        state.head += 1
        p.queued[u] = 0
        _core_prune(p, u)
        work += start[u + 1] - start[u]
        for arc in range(start[u], start[u + 1]):
            v = signed(p.graph.neighbours[arc])
            if v == n or p.degree[u] + p.degree[v] >= p.recount_below[arc]:
                continue
            if len(p.matrix) == 0 and start[v + 1] - start[v] > start[u + 1] - start[u]:
                _revisit(p, v)  # count from v instead, which marks its long list once and walks u's shorter one
                continue
            work += start[v + 1] - start[v]
            spare = _triangles(p, u, v) - state.shared
            if spare >= 0:
                safe = p.degree[u] + p.degree[v] - spare
                p.recount_below[arc] = p.recount_below[start[v] + p.twin[arc]] = safe
            else:
                _cut(p, u, arc)
                for end in (v, u):
                    _core_prune(p, end)
    return state.head == state.tail
