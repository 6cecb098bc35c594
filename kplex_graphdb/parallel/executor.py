"""What threads and clusters have in common."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.task import Job
from kplex_graphdb.search.engine.workspace import REPORT

SLICE = 20_000  # the budget for a few milliseconds: how soon a worker hears of a better group or a stop


class Executor(ABC):
    """Runs the searches of one job."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.best = 0
        self.searched_above = 0  # the highest `best` that any finished work has had to beat
        self.found: deque[Vertices] = deque()  # each slice's groups, for the caller to take

    @abstractmethod
    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        """Look for groups larger than `best`, pausing for the caller every few milliseconds.

        It stops at a group of size `enough`, or when the iterator is closed. `open_seeds` then tells
        what was left undone; no other seed has a group above `searched_above` that was not found.
        """

    @abstractmethod
    def open_seeds(self) -> Vertices:
        """The seeds that still have work, some perhaps more than once."""

    @abstractmethod
    def total(self, counter: str) -> int:
        """The sum over all workers of one of their counters."""

    def raise_best_to(self, size: int) -> None:
        """A group of this size was found elsewhere."""
        self.best = max(self.best, size)

    def _keep(self, groups: Vertices) -> None:
        if len(groups) and self._job.on_group != REPORT:
            self.found.append(groups)
        elif len(groups) and groups[0] > self.best:
            self.found.append(groups)
            self.best = int(groups[0])


NewExecutor = Callable[[Job], Executor]
