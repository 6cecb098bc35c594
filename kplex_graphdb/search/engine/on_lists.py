"""The search on adjacency lists, for groups that are small enough to be disconnected, in a large, sparse graph.

A seed's subproblem then consists of all later vertices, which is too wide for a bit matrix. The search looks for
groups of exactly best + 1 vertices. That is enough in a hereditary model, where any larger group contains one.
The model chooses each vertex to branch on: a neighbour of the members if possible, and otherwise any open vertex.
A vertex is *open* if it comes after the seed, is undecided, and is allowed by the overlap limit.
"""

from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import address_of, inline, kernel
from kplex_graphdb.compiler.vector import call
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.search.engine.task import Branch, Problem, Task
from kplex_graphdb.search.engine.worker import Worker
from kplex_graphdb.search.engine.workspace import CONTEXT, DONE, FOUND, PAUSED, USED, Context, integers
from kplex_graphdb.sparse.csr import adjacent, signed

_OPEN, _TAKEN, _EXCLUDED = 0, 1, 2
CLOSED, COMPLETE = -1, -2  # returned in place of a vertex: the branch has no wanted group, or its members are one
_COUNTERS = np.dtype(integers("size", "old", "seed"))


class ListSearch(NamedTuple):
    graph: Csr
    role: NDArray[np.uint8]
    choice: NDArray[np.uint8]
    trail: Vertices  # the vertices decided so far, up to `cursor.depth`: the anchors and the seed first
    scanned: Vertices  # for each depth, where `first_open_vertex` resumes its scan: no vertex up to this one is open
    members: Vertices
    inside: Int32Array  # for each vertex, how many members it is adjacent to
    gain: Int32Array  # a count for each vertex, which the model's `choose` may use; zero between uses
    by_gain: Int32Array  # `by_gain[i]` is the number of vertices with a gain of at least i
    counters: Any
    context: Any
    cursor: Any
    choose: int  # the address of the model's function `(lists, context) -> vertex`


@inline
def _set_member(t: ListSearch, v: int, change: int) -> None:
    state = t.counters[0]
    t.members[state.size] = v
    t.choice[v] = _TAKEN if change > 0 else _EXCLUDED
    state.size += change
    state.old += change * (t.role[v] == USED)
    for w in adjacent(t.graph, v):
        t.inside[w] += change


@inline
def _take(t: ListSearch, v: int) -> None:
    cursor = t.cursor[0]
    cursor.depth += 1
    t.trail[cursor.depth] = v
    t.scanned[cursor.depth] = t.scanned[cursor.depth - 1] if cursor.depth else 0
    _set_member(t, v, 1)


@inline
def _backtrack(t: ListSearch, context: Context) -> None:
    """Exclude the most recently included vertex, and undo all later decisions."""
    cursor = t.cursor[0]
    while cursor.depth >= 0:
        v = t.trail[cursor.depth]
        if t.choice[v] == _TAKEN:
            _set_member(t, v, -1)
            if cursor.depth > context.anchors:
                # Rewind the scan: vertices that the overlap limit ruled out while v was a member may be open again.
                t.scanned[cursor.depth] = t.scanned[cursor.depth - 1]
                return
        t.choice[v] = _OPEN
        cursor.depth -= 1


@inline
def is_open(t: ListSearch, context: Context, w: int) -> bool:
    state = t.counters[0]
    allowed = state.old < context.overlap or t.role[w] != USED
    return w > state.seed and t.choice[w] == _OPEN and allowed


@inline
def first_open_vertex(t: ListSearch, context: Context) -> int:
    """The first open vertex, or CLOSED. A deeper decision never opens a vertex, so the scan resumes where it ended."""
    cursor = t.cursor[0]
    for w in range(max(signed(t.scanned[cursor.depth]), t.counters[0].seed) + 1, len(t.role)):
        if is_open(t, context, w):
            t.scanned[cursor.depth] = w - 1
            return w
    return CLOSED


@inline
def is_complete(t: ListSearch, context: Context) -> bool:
    """Whether there are more members than the best group has, and one of them is neither used nor an anchor."""
    state = t.counters[0]
    return state.size > context.best and state.size - state.old > context.anchors


@kernel
def _advance(t: ListSearch, seeds: Vertices) -> int:
    context, cursor, state = t.context[0], t.cursor[0], t.counters[0]
    while context.budget > 0:
        if cursor.depth < 0:
            if cursor.seeds_left == 0:
                return DONE
            cursor.seeds_left -= 1
            state.seed = seeds[cursor.seeds_left]
            for i in range(context.anchors, -1, -1):
                _take(t, len(t.role) - i if i else state.seed)
        context.budget -= 1
        context.branches += 1
        v = call(t.choose, (t, context)) if state.old <= context.overlap else CLOSED
        if v == COMPLETE:
            return FOUND
        if v == CLOSED:
            _backtrack(t, context)
        else:
            _take(t, v)
    return PAUSED


class ListWorker(Worker):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        n = problem.graph.order
        self._lists = ListSearch(
            graph=problem.graph,
            role=problem.role,
            choice=np.zeros(n, np.uint8),
            trail=np.empty(n + 1, np.uint32),
            scanned=np.zeros(n + 1, np.uint32),
            members=np.empty(n + 1, np.uint32),
            inside=np.zeros(n, np.int32),
            gain=np.zeros(n, np.int32),
            by_gain=np.zeros(n + 1, np.int32),
            counters=np.zeros(1, _COUNTERS),
            context=self._contexts,
            cursor=self._cursors,
            choose=0,
        )
        choose = address_of(problem.search, (numba.typeof(self._lists), numba.from_dtype(CONTEXT)))
        self._lists = self._lists._replace(choose=choose)

    def start(self, task: Task) -> None:
        if self.cursor["depth"] >= 0:  # the last task was left unfinished
            self._lists.choice[:] = self._lists.inside[:] = self._lists.counters[:] = 0
        super().start(task)
        if isinstance(task, Branch):  # replay the branch's decisions
            t, taken = self._lists, task.members[task.sets == _TAKEN]
            t.trail[: len(task.members)] = task.members
            t.choice[task.members] = task.sets
            t.members[: len(taken)] = taken
            t.scanned[: len(task.members)] = 0
            t.counters[0] = len(taken), (t.role[taken] == USED).sum(), task.seeds[0]
            for v in taken:
                t.inside[t.graph.row(v)] += 1
            self.cursor["depth"], self.cursor["seeds_left"] = len(task.members) - 1, 0

    def _open_branches(self, seed: Vertices) -> list[Branch]:
        """The trail is the whole state of a seed's search: it can be resumed, but not divided."""
        trail = self._lists.trail[: self.cursor["depth"] + 1].copy()
        return [Branch(seed, trail, self._lists.choice[trail])] if len(trail) else []

    def step(self, best: int, budget: int) -> Vertices:
        self.context["best"], self.context["budget"] = best, budget
        status = _advance(self._lists, self._seeds)
        self.busy = status != DONE
        if status != FOUND:
            return self._lists.members[:0]
        size = self._lists.counters[0]["size"]
        return np.append(np.uint32(size), self._lists.members[:size])
