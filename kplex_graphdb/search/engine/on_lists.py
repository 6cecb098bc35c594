"""The search for groups that are too small to be close-knit, in a large, sparse graph.

Such a group may be disconnected, so a seed's subproblem is the whole rest of the graph: too wide
for a bit matrix. This search stays on the adjacency lists. It looks for exactly one vertex more
than the best group has, which is enough for a hereditary model. The model chooses each vertex to
branch on: a neighbour of the members where it can, and a far vertex only where it must.
"""

from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.search.compiler import address_of, inline, kernel
from kplex_graphdb.search.csr import Csr, Numbers, Vertices, adjacent, signed
from kplex_graphdb.search.level import DONE, FOUND, PAUSED, RUN, USED, Run
from kplex_graphdb.search.task import Branch, Job, Task
from kplex_graphdb.search.vector import call
from kplex_graphdb.search.worker import Worker

_OPEN, _TAKEN, _REFUSED = 0, 1, 2
CLOSED, COMPLETE = -1, -2  # in place of a vertex: the branch is hopeless, or its members are a wanted group
_COUNTERS = np.dtype([(name, np.int64) for name in ("size", "old", "seed")])


class Growth(NamedTuple):
    graph: Csr
    role: NDArray[np.uint8]
    choice: NDArray[np.uint8]
    trail: Vertices  # the vertices decided so far, up to `run.depth`: the anchors and the seed first
    scanned: Vertices  # for each depth, a vertex up to which none is open after the decisions so far
    members: Vertices
    inside: Numbers  # each vertex's neighbours among the members
    gain: Numbers  # for the model's use, and zero between uses
    by_gain: Numbers  # how many vertices have at least each gain
    counters: Any
    run: Any
    choose: int  # the address of the model's function `(growth, run) -> vertex`


@inline
def _set_member(t: Growth, v: int, change: int) -> None:
    state = t.counters[0]
    t.members[state.size] = v
    t.choice[v] = _TAKEN if change > 0 else _REFUSED
    state.size += change
    state.old += change * (t.role[v] == USED)
    for w in adjacent(t.graph, v):
        t.inside[w] += change


@inline
def _take(t: Growth, run: Run, v: int) -> None:
    run.depth += 1
    t.trail[run.depth] = v
    t.scanned[run.depth] = t.scanned[run.depth - 1] if run.depth else 0
    _set_member(t, v, 1)


@inline
def _backtrack(t: Growth, run: Run) -> None:
    """Refuse the vertex that was taken last, and forget what was decided since."""
    while run.depth >= 0:
        v = t.trail[run.depth]
        if t.choice[v] == _TAKEN:
            _set_member(t, v, -1)
            if run.depth > run.anchors:
                t.scanned[run.depth] = t.scanned[run.depth - 1]  # v may have filled the quota, which opens again
                return
        t.choice[v] = _OPEN
        run.depth -= 1


@inline
def is_open(t: Growth, run: Run, w: int) -> bool:
    state = t.counters[0]
    allowed = state.old < run.quota or t.role[w] != USED
    return w > state.seed and t.choice[w] == _OPEN and allowed


@inline
def far_vertex(t: Growth, run: Run) -> int:
    """The first open vertex. A further decision opens none, so the scan goes on from where it ended before."""
    for w in range(max(signed(t.scanned[run.depth]), t.counters[0].seed) + 1, len(t.role)):
        if is_open(t, run, w):
            t.scanned[run.depth] = w - 1
            return w
    return CLOSED


@inline
def is_complete(t: Growth, run: Run) -> bool:
    """Whether the members, if they are a group, beat the best one and include a new one."""
    state = t.counters[0]
    return state.size > run.best and state.size - state.old > run.anchors


@kernel
def _grow(t: Growth, seeds: Vertices) -> int:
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
        v = call(t.choose, (t, run)) if state.old <= run.quota else CLOSED
        if v == COMPLETE:
            return FOUND
        if v == CLOSED:
            _backtrack(t, run)
        else:
            _take(t, run, v)
    return PAUSED


class GrowingWorker(Worker):
    def __init__(self, job: Job) -> None:
        super().__init__(job)
        n = job.graph.order
        self._growth = Growth(
            graph=job.graph,
            role=job.role,
            choice=np.zeros(n, np.uint8),
            trail=np.empty(n + 1, np.uint32),
            scanned=np.zeros(n + 1, np.uint32),
            members=np.empty(n + 1, np.uint32),
            inside=np.zeros(n, np.int32),
            gain=np.zeros(n, np.int32),
            by_gain=np.zeros(n + 1, np.int32),
            counters=np.zeros(1, _COUNTERS),
            run=self._runs,
            choose=0,
        )
        choose = address_of(job.search, (numba.typeof(self._growth), numba.from_dtype(RUN)))
        self._growth = self._growth._replace(choose=choose)

    def start(self, task: Task) -> None:
        if self.run["depth"] >= 0:  # the last task was left unfinished
            self._growth.choice[:] = self._growth.inside[:] = self._growth.counters[:] = 0
        super().start(task)
        if isinstance(task, Branch):  # make its decisions again
            t, taken = self._growth, task.members[task.sets == _TAKEN]
            t.trail[: len(task.members)], t.choice[task.members], t.members[: len(taken)] = (
                task.members,
                task.sets,
                taken,
            )
            t.scanned[: len(task.members)] = 0
            t.counters[0] = len(taken), (t.role[taken] == USED).sum(), task.seeds[0]
            for v in taken:
                t.inside[t.graph.neighbours[t.graph.start[v] : t.graph.start[v + 1]]] += 1
            self.run["depth"], self.run["seeds_left"] = len(task.members) - 1, 0

    def _open_branches(self, seed: Vertices) -> list[Branch]:
        """The trail is the whole state of a seed's search: it can be resumed, but not divided."""
        trail = self._growth.trail[: self.run["depth"] + 1].copy()
        return [Branch(seed, trail, self._growth.choice[trail])] if len(trail) else []

    def step(self, best: int, fuel: int) -> Vertices:
        self.run["best"], self.run["fuel"] = best, fuel
        status = _grow(self._growth, self._seeds)
        self.busy = status != DONE
        if status != FOUND:
            return self._growth.members[:0]
        size = self._growth.counters[0]["size"]
        return np.append(np.uint32(size), self._growth.members[:size])
