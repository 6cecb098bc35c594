"""One thread's part in a search: a worker runs a task one slice at a time, and can split off work for others."""

from abc import ABC, abstractmethod

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.task import Branch, Job, Seeds, Task, new_context

_NO_SEEDS = np.empty(0, np.uint32)


class Worker(ABC):
    """Searches a task's seeds from last to first. `context["depth"]` is negative between two seeds."""

    def __init__(self, job: Job) -> None:
        self._job, self._contexts = job, new_context(job)
        self.context = self._contexts[0]
        self._seeds = _NO_SEEDS
        self.busy = False

    def start(self, task: Task) -> None:
        self._seeds, self.busy = task.seeds, True
        self.context["seeds_left"], self.context["depth"] = len(task.seeds), -1

    @abstractmethod
    def step(self, best: int, budget: int) -> Vertices:
        """Run one slice. Returns the groups larger than `best` in one array, each as its size and then its members."""

    def open_seeds(self) -> Vertices:
        """The seeds of the current task that are not finished."""
        return self._seeds[: self.context["seeds_left"] + (self.context["depth"] >= 0)] if self.busy else _NO_SEEDS

    def hand_back(self) -> list[Task]:
        """Stop the current task, and return its unfinished work as tasks, with the deepest branch last."""
        if not self.busy:
            return []
        left = int(self.context["seeds_left"])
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
        self.context["seeds_left"] -= len(given)
        return Seeds(given)
