"""Dividing tasks into bundles of about equal work.

What a depth-first search leaves open is very uneven: its shallowest branch holds most of the work. So the largest
tasks are first branched on, and then all are dealt out.
"""

import heapq
import math

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.subproblem import IN_S
from kplex_graphdb.search.engine.task import Branch, Seeds, Task
from kplex_graphdb.search.engine.worker import Worker

# A guess, which decides only how even the bundles are: a branch's work grows with this power of its vertices, and
# shrinks by this factor for each vertex that is chosen already.
_POWER, _FACTOR = 10, 12


def log_work(task: Task) -> float:
    if not isinstance(task, Branch):
        return math.inf
    return _POWER * math.log(len(task.members) + 1) - math.log(_FACTOR) * int(np.count_nonzero(task.sets & IN_S))


def branch_on_largest(worker: Worker, tasks: list[Task], best: int, steps: int) -> tuple[list[Task], Vertices]:
    """The same work in more even tasks, the largest first. It ends early with any groups above `best` that it meets."""
    heap = [(-log_work(task), number, task) for number, task in enumerate(tasks)]
    heapq.heapify(heap)
    number, groups = len(heap), np.empty(0, np.uint32)
    for _ in range(steps):
        if not heap or len(groups) or len(heap[0][2].seeds) > 1:
            break
        worker.start(heapq.heappop(heap)[2])
        groups = worker.step(best, 2)
        for task in worker.hand_back():
            heapq.heappush(heap, (-log_work(task), number := number + 1, task))
    return [task for _, _, task in sorted(heap)], groups


def deal(tasks: list[Task], wanted: int) -> list[list[Task]]:
    """To this many bundles, or to as many as there are pieces. The largest tasks come first, here and in each."""
    pieces: list[Task] = []
    for task in tasks:
        parts = min(wanted, len(task.seeds))
        pieces += [Seeds(task.seeds[i::parts].copy()) for i in range(parts)] if isinstance(task, Seeds) else [task]
    return [pieces[i::wanted] for i in range(min(wanted, len(pieces)))]
