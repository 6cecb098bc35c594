"""The search for k-plexes of fewer than 2k - 1 vertices in a large, sparse graph.

Such a group may be disconnected, so a seed's subproblem is the whole rest of the graph: too wide
for a bit matrix. This search stays on the adjacency lists. It looks for exactly q vertices, which
is enough because any part of a k-plex is one. Each needs q - k neighbours inside, so while a member
lacks some, it branches on that member's neighbours, and only otherwise on a far vertex.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.search.compiler import inline, kernel
from kplex_graphdb.search.csr import Csr, Numbers, Vertices, adjacent, signed
from kplex_graphdb.search.level import DONE, FOUND, PAUSED, USED, Run
from kplex_graphdb.search.task import Job, Task
from kplex_graphdb.search.vector import span
from kplex_graphdb.search.worker import Worker

_OPEN, _TAKEN, _REFUSED = 0, 1, 2
_CLOSED = -1
_COUNTERS = np.dtype([(name, np.int64) for name in ("size", "old", "seed")])


class _Growth(NamedTuple):
    graph: Csr
    role: NDArray[np.uint8]
    choice: NDArray[np.uint8]
    trail: Vertices  # the vertices decided so far, up to `run.depth`: the anchors and the seed first
    members: Vertices
    inside: Numbers  # each vertex's neighbours among the members
    gain: Numbers  # its neighbours among the members that lack some; zero between uses
    by_gain: Numbers  # how many vertices have at least each gain
    counters: Any
    run: Any


@inline
def _set_member(t: _Growth, v: int, change: int) -> None:
    state = t.counters[0]
    t.members[state.size] = v
    t.choice[v] = _TAKEN if change > 0 else _REFUSED
    state.size += change
    state.old += change * (t.role[v] == USED)
    for w in adjacent(t.graph, v):
        t.inside[w] += change


@inline
def _take(t: _Growth, run: Run, v: int) -> None:
    run.depth += 1
    t.trail[run.depth] = v
    _set_member(t, v, 1)


@inline
def _backtrack(t: _Growth, run: Run) -> None:
    """Refuse the vertex that was taken last, and forget what was decided since."""
    while run.depth >= 0:
        v = t.trail[run.depth]
        if t.choice[v] == _TAKEN:
            _set_member(t, v, -1)
            if run.depth > run.anchors:
                return
        t.choice[v] = _OPEN
        run.depth -= 1


@inline
def _can_join(t: _Growth, run: Run, w: int) -> bool:
    state = t.counters[0]
    allowed = state.old < run.quota or t.role[w] != USED
    return w > state.seed and t.choice[w] == _OPEN and allowed and state.size - t.inside[w] < run.k


@inline
def _far_vertex(t: _Growth, run: Run) -> int:
    """The next vertex in order. If one was just refused here, all before it were too."""
    last = t.trail[run.depth]
    for w in range((last if t.choice[last] == _REFUSED else t.counters[0].seed) + 1, len(t.role)):
        if _can_join(t, run, w):
            return w
    return _CLOSED


@inline
def _next_vertex(t: _Growth, run: Run, q: int) -> int:
    """The vertex to branch on, or _CLOSED.

    A branch is closed if a member has fewer neighbours to choose from than it lacks, or if the
    vertices that are still to come cannot, even at the best gains, supply all that is lacking.
    """
    members, degree = span(t.members, 0, t.counters[0].size), q - run.k
    lacking, neediest, least_choice = 0, -1, len(t.role)
    for u in members:
        if t.inside[u] < degree:
            options = 0
            for w in adjacent(t.graph, u):
                if _can_join(t, run, w):
                    options += 1
                    t.gain[w] += 1
                    t.by_gain[t.gain[w]] += 1
            run.fuel -= len(adjacent(t.graph, u)) >> 4
            lacking += degree - t.inside[u]
            if options - (degree - t.inside[u]) < least_choice:
                neediest, least_choice = signed(u), options - (degree - t.inside[u])
    if neediest < 0:
        return _far_vertex(t, run)
    chosen, most = _CLOSED, 0
    for w in adjacent(t.graph, neediest):
        if t.gain[w] > most:
            chosen, most = signed(w), t.gain[w]
    for gain in range(1, len(members) + 1):
        lacking -= min(t.by_gain[gain], q - len(members))
        t.by_gain[gain] = 0
    for u in members:
        if t.inside[u] < degree:
            for w in adjacent(t.graph, u):
                t.gain[w] = 0
    return chosen if least_choice >= 0 and lacking <= 0 else _CLOSED


@inline
def _is_valid(t: _Growth, run: Run) -> bool:
    state = t.counters[0]
    for u in span(t.members, 0, state.size):
        if state.size - t.inside[u] > run.k:
            return False
    return state.old <= run.quota


@kernel
def _grow(t: _Growth, seeds: Vertices) -> int:
    run, state = t.run[0], t.counters[0]
    while run.fuel > 0:
        if run.depth < 0:
            if run.seeds_left == 0:
                return DONE
            run.seeds_left -= 1
            state.seed = seeds[run.seeds_left]
            for i in range(run.anchors, -1, -1):
                _take(t, run, len(t.role) - i if i else state.seed)
        run.fuel -= 1
        run.branches += 1
        v = _CLOSED
        if _is_valid(t, run):
            if state.size > run.best and state.size - state.old > run.anchors:
                return FOUND
            v = _next_vertex(t, run, max(run.best, state.size) + 1)
        if v == _CLOSED:
            _backtrack(t, run)
        else:
            _take(t, run, v)
    return PAUSED


class GrowingWorker(Worker):
    def __init__(self, job: Job) -> None:
        super().__init__(job)
        n = job.graph.order
        self._growth = _Growth(
            graph=job.graph,
            role=job.role,
            choice=np.zeros(n, np.uint8),
            trail=np.empty(n + 1, np.uint32),
            members=np.empty(n + 1, np.uint32),
            inside=np.zeros(n, np.int32),
            gain=np.zeros(n, np.int32),
            by_gain=np.zeros(n + 1, np.int32),
            counters=np.zeros(1, _COUNTERS),
            run=self._runs,
        )

    def start(self, task: Task) -> None:
        if self.run["depth"] >= 0:  # the last task was left unfinished
            self._growth.choice[:] = self._growth.inside[:] = self._growth.counters[:] = 0
        super().start(task)

    def step(self, best: int, fuel: int) -> Vertices:
        self.run["best"], self.run["fuel"] = best, fuel
        status = _grow(self._growth, self._seeds)
        self.busy = status != DONE
        if status != FOUND:
            return self._growth.members[:0]
        size = self._growth.counters[0]["size"]
        return np.append(np.uint32(size), self._growth.members[:size])
