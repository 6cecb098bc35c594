"""The base class of the executors for threads and for a cluster."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.task import Problem
from kplex_graphdb.search.engine.workspace import REPORT

SLICE = 20_000  # a few milliseconds of work. A worker sees a new best size or a stop only between slices
Steps = Generator[float, None, None]  # work that pauses after each step, and yields that step's cost in slices


class Executor(ABC):
    """Runs the searches of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.best = 0
        self.searched_above = 0  # the highest `best` used for pruning: groups up to this size may have been skipped
        self.found: deque[Vertices] = deque()  # each slice's groups, for the caller to take

    @abstractmethod
    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        """Look for groups larger than `best`, pausing for the caller every few milliseconds.

        The search stops at a group of size `enough`, or when the iterator is closed. `open_seeds` then returns the
        unfinished seeds. No finished seed has a group larger than `searched_above` that was not found.
        """

    @abstractmethod
    def open_seeds(self) -> Vertices:
        """The unfinished seeds. A seed may appear more than once."""

    @abstractmethod
    def total(self, counter: str) -> int:
        """The sum over all workers of one of their counters."""

    def raise_best_to(self, size: int) -> None:
        """Record that a group of this size was found elsewhere, so that the search looks only for larger ones."""
        self.best = max(self.best, size)

    def _keep(self, groups: Vertices) -> None:
        """Add a slice's groups (each a size, then the members) to `found`. With REPORT, only one that beats `best`."""
        if len(groups) and self._problem.on_group != REPORT:
            self.found.append(groups)
        elif len(groups) and groups[0] > self.best:
            self.found.append(groups)
            self.best = int(groups[0])


NewExecutor = Callable[[Problem], Executor]
