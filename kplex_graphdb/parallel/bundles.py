"""Dividing tasks into bundles of about equal work.

The open branches of a depth-first search differ greatly in size: the shallowest holds most of the work. So the largest
tasks are first split by branching, and then all tasks are distributed round-robin.
"""

import heapq
import math

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.subproblem import IN_S
from kplex_graphdb.search.engine.task import Branch, Seeds, Task
from kplex_graphdb.search.engine.worker import Worker

# A rough model of a branch's work: its number of vertices to the power `_POWER`, divided by `_FACTOR` for each vertex
# that is already in the partial solution. It affects only how even the bundles are.
_POWER, _FACTOR = 10, 12


def log_work(task: Task) -> float:
    """The logarithm of a task's estimated work. Seeds that are not started count as larger than any branch."""
    if not isinstance(task, Branch):
        return math.inf
    return _POWER * math.log(len(task.members) + 1) - math.log(_FACTOR) * int(np.count_nonzero(task.sets & IN_S))


def branch_on_largest(worker: Worker, tasks: list[Task], best: int, steps: int) -> tuple[list[Task], Vertices]:
    """Split the largest task by branching, up to `steps` times. Returns (the tasks, largest first; any groups found).

    It stops early if a step finds groups larger than `best`, or if the largest task has several seeds.
    """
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
    """Distribute the tasks round-robin over at most `wanted` bundles, after splitting each task of several seeds.

    `tasks` must have the largest first. Each bundle then does too.
    """
    pieces: list[Task] = []
    for task in tasks:
        parts = min(wanted, len(task.seeds))
        pieces += [Seeds(task.seeds[i::parts].copy()) for i in range(parts)] if isinstance(task, Seeds) else [task]
    return [pieces[i::wanted] for i in range(min(wanted, len(pieces)))]
