"""A tabu search over a whole dense graph, used when the exact search runs long.

It keeps a set H with one vertex more than the largest group of the current round, and swaps members until H is a group.
Each move lowers H's excess as far as it can: the sum, over the members, of the non-neighbours in H beyond the allowed
number. Each round starts from a random vertex. Rounds differ in length and in tenure: how long a move cannot be undone.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.data.models import Allowance
from kplex_graphdb.search.heuristics.random_numbers import random_below
from kplex_graphdb.sparse.complement import Complement, complement_of
from kplex_graphdb.sparse.csr import signed

Misses = NDArray[np.int16]

_VERTEX_BITS = 12
MAX_VERTICES = 1 << _VERTEX_BITS
_NEVER = np.iinfo(np.int32).max
_SHORTEST_ROUND = 1000  # a round ends after at least this many moves without a larger group
_TENURES = ((3, 8), (1, 10), (5, 14), (2, 24), (2, 5))  # upper limits on the moves for which a vertex stays (in, out)
_FIELDS = ("size", "fixed", "move", "last_move", "patience", "stays_in", "stays_out", "random", "work")


class _Tabu(NamedTuple):
    absent: Complement
    allowance: Allowance
    members: Vertices  # H, the anchors first
    misses: Misses  # for each vertex, how many other members of H it is not adjacent to,
    misses_full: Misses  # and how many of those members have no slack left
    may_join: NDArray[np.int32]  # for each vertex outside H, the first move at which it may join
    may_leave: NDArray[np.int32]
    gains: NDArray[np.int32]  # working space
    counters: Any


@inline
def _add_row(t: _Tabu, counts: Misses, v: int, change: int) -> None:
    row, step = t.absent[v], np.int16(change)
    for w in range(len(counts)):
        counts[w] += np.int16(row[w]) * step
    t.counters[0].work += len(counts) + 200


@inline
def _count(t: _Tabu, v: int, change: int) -> None:
    """Update the counts for v joining H (`change` is 1) or leaving it (-1). v must not be in `members` at the time."""
    if change > 0:
        _add_row(t, t.misses, v, 1)
    for u in span(t.members, 0, t.counters[0].size):
        if t.absent[v, u] & (t.misses[u] == t.allowance.each):
            _add_row(t, t.misses_full, u, change)
    if t.misses[v] >= t.allowance.each:
        _add_row(t, t.misses_full, v, change)
    if change < 0:
        _add_row(t, t.misses, v, -1)


@inline
def _join(t: _Tabu, v: int) -> None:
    state = t.counters[0]
    _count(t, v, 1)
    t.members[state.size] = v
    t.may_join[v] = _NEVER
    t.may_leave[v] = state.move + 1 + random_below(state, state.stays_in)
    state.size += 1


@inline
def _leave(t: _Tabu, place: int) -> None:
    state, v = t.counters[0], t.members[place]
    state.size -= 1
    t.members[place], t.may_join[v] = t.members[state.size], state.move + 2 + random_below(state, state.stays_out)
    _count(t, v, -1)


@inline
def _best_outsider(t: _Tabu) -> int:
    """The non-tabu vertex outside H that adds the least excess, or -1. Its scrambled vertex number breaks ties."""
    state = t.counters[0]
    scramble, least = np.int32(random_below(state, MAX_VERTICES)), np.int32(_NEVER)
    move, each = np.int32(state.move), np.int16(t.allowance.each)
    for v in range(len(t.misses)):
        cost = np.int16(t.misses_full[v] + max(np.int16(t.misses[v] - each), np.int16(0)))
        key = np.int32((np.int32(cost) << _VERTEX_BITS) | (np.int32(v) ^ scramble))
        least = min(least, key if t.may_join[v] <= move else np.int32(_NEVER))
    state.work += 4 * len(t.misses) + 60 * state.size
    return -1 if least == _NEVER else signed(least ^ scramble) & (MAX_VERTICES - 1)


@inline
def _excess(t: _Tabu) -> int:
    """Return H's excess, and set `gains[i]` to how far removing `members[i]` would lower it."""
    members, excess = span(t.members, 0, t.counters[0].size), 0
    for place in range(len(members)):
        t.gains[place] = max(t.misses[members[place]] - t.allowance.each, 0)
    for u in members:
        if t.misses[u] > t.allowance.each:
            excess += t.misses[u] - t.allowance.each
            for place in range(len(members)):
                t.gains[place] += t.absent[u, members[place]]
            t.counters[0].work += 20 * len(members)
    return excess


@inline
def _worst_place(t: _Tabu) -> int:
    state = t.counters[0]
    scramble, most = random_below(state, MAX_VERTICES), -1
    for place in range(state.fixed, state.size):
        gain = t.gains[place] + 1 if t.may_leave[t.members[place]] <= state.move else 0
        most = max(most, (gain << _VERTEX_BITS) | (place ^ scramble))
    return (most ^ scramble) & (MAX_VERTICES - 1)


@kernel
def _advance(t: _Tabu, best: int, work: int) -> bool:
    """Make moves until H is a group larger than `best` (returns True), or the round ends or `work` is used up."""
    state, order = t.counters[0], len(t.misses)
    while state.work < work and state.move < state.last_move and state.size < order:
        state.move += 1
        if state.size < state.fixed:
            v = order - 1 - state.size
        else:
            v = random_below(state, order - state.fixed) if state.size == state.fixed else _best_outsider(t)
        if v < 0:
            state.work += order
            continue
        _join(t, v)
        if state.size < state.fixed:
            continue
        if _excess(t) <= t.allowance.beyond:
            state.last_move = state.move + state.patience
            if state.size > best:
                return True
        elif state.size > state.fixed:
            _leave(t, _worst_place(t))
    return False


class LocalSearch:
    """A deterministic tabu search. Every group that it finds contains the graph's last `anchors` vertices."""

    def __init__(self, graph: Csr, allowance: Allowance, anchors: int) -> None:
        n, self._rounds = graph.order, 0
        small, large = np.zeros((2, n), np.int16), np.zeros((3, n), np.int32)
        counters = np.zeros(1, [(name, np.int64) for name in _FIELDS])
        allowance = Allowance(int(min(allowance.each, n)), int(min(allowance.beyond, n * n)))
        self._tabu = _Tabu(complement_of(graph), allowance, np.empty(n, np.uint32), *small, *large, counters)  # type: ignore[call-arg]
        self._state = counters[0]
        self._state["fixed"] = anchors

    def improve(self, best: int, work: int) -> Vertices:
        """The largest group above `best` found within `work` (counted roughly in array entries), or an empty array."""
        state, found = self._state, self._tabu.members[:0]
        state["work"] = 0
        while state["work"] < work:
            if state["move"] >= state["last_move"] or state["size"] == len(self._tabu.members):
                self._start_round()
            if _advance(self._tabu, max(best, len(found)), work):
                found = self._tabu.members[: state["size"]].copy()
        return found

    def _start_round(self) -> None:
        """Empty H and start a round. Round lengths go 1, 2, 1, 4, 1, 2, 1, 8, ... times the shortest, up to 1,024."""
        t, state = self._tabu, self._state
        self._rounds += 1
        t.misses[:] = t.misses_full[:] = t.may_join[:] = 0
        state["stays_in"], state["stays_out"] = _TENURES[self._rounds % len(_TENURES)]
        state["last_move"] = state["patience"] = _SHORTEST_ROUND * min(self._rounds & -self._rounds, 1024)
        state["size"] = state["move"] = 0
        state["work"] += 100_000
