"""One thread's part in a search: a worker runs a task one slice at a time, and can split off work for others."""

from abc import ABC, abstractmethod

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.task import Branch, Problem, Seeds, Task, new_context
from kplex_graphdb.search.engine.workspace import integers

# How far a worker has got with its task. No pruning rule sees this.
CURSOR = np.dtype(
    integers(
        "seeds_left",
        "depth",  # -1 between seeds; else the current workspace's index in WIDTHS, or on lists the trail's last index
        "needed",  # the size of the last subproblem that needed a workspace
        "groups",  # how many were found
        "filled",  # how much of the output buffer is used
    )
)
_NO_SEEDS = np.empty(0, np.uint32)


class Worker(ABC):
    """Searches a task's seeds from last to first. `cursor["depth"]` is negative between two seeds."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._contexts, self._cursors = problem, new_context(problem), np.zeros(1, CURSOR)
        self.context, self.cursor = self._contexts[0], self._cursors[0]
        self.cursor["depth"] = -1
        self._seeds = _NO_SEEDS
        self.busy = False

    def start(self, task: Task) -> None:
        self._seeds, self.busy = task.seeds, True
        self.cursor["seeds_left"], self.cursor["depth"] = len(task.seeds), -1

    @abstractmethod
    def step(self, best: int, budget: int) -> Vertices:
        """Run one slice. Returns the groups larger than `best` in one array, each as its size and then its members."""

    def total(self, counter: str) -> int:
        """How many branches, removals or groups there have been so far."""
        return int((self.cursor if counter == "groups" else self.context)[counter])

    def open_seeds(self) -> Vertices:
        """The seeds of the current task that are not finished."""
        return self._seeds[: self.cursor["seeds_left"] + (self.cursor["depth"] >= 0)] if self.busy else _NO_SEEDS

    def hand_back(self) -> list[Task]:
        """Stop the current task, and return its unfinished work as tasks, with the deepest branch last."""
        if not self.busy:
            return []
        left = int(self.cursor["seeds_left"])
        tasks: list[Task] = [
            *([Seeds(self._seeds[:left].copy())] if left else []),
            *self._open_branches(self._seeds[left : left + 1]),
        ]
        self.busy = False
        return tasks

    @abstractmethod
    def _open_branches(self, seed: Vertices) -> list[Branch]:
        """The open branches of the seed that is being searched; empty between seeds."""

    def split(self) -> Task | None:
        """Split off every second open seed as a task for another worker. Returns None if fewer than two are open."""
        seeds = self.open_seeds()
        if len(seeds) < 2:
            return None
        given, self._seeds = seeds[len(seeds) % 2 :: 2].copy(), seeds[1 - len(seeds) % 2 :: 2].copy()
        self.cursor["seeds_left"] -= len(given)
        return Seeds(given)
