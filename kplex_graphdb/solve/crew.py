"""Running a job on threads. A busy worker gives away part of its task whenever another is idle."""

import contextvars
import math
import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Generator

import numpy as np

from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.level import REPORT, STORE
from kplex_graphdb.search.task import Job, Seeds, Task
from kplex_graphdb.search.worker import Worker

SLICE = 20_000  # fuel for a few milliseconds: how soon a worker hears of a better group or a stop
_SLICES_ALONE = 2  # shorter searches start no thread
_BATCHES_WAITING = 8  # workers rest while the caller has this many batches to take


class Team(ABC):
    """Runs the searches of one job."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.best = 0
        self.bar = 0  # the highest `best` that any finished work has had to beat
        self.found: deque[Vertices] = deque()  # batches of groups, for the caller to take

    @abstractmethod
    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        """Look for groups larger than `best`, pausing for the caller every few milliseconds.

        It stops at a group of size `enough`, or when the iterator is closed. `open_seeds` then tells
        what was left undone; no other seed has a group above `bar` that was not found.
        """

    @abstractmethod
    def open_seeds(self) -> Vertices:
        """The seeds that still have work, some perhaps more than once."""

    @abstractmethod
    def total(self, counter: str) -> int:
        """The sum over all workers of one counter of the run."""

    def raise_best_to(self, size: int) -> None:
        """A group of this size was found elsewhere."""
        self.best = max(self.best, size)

    def _keep(self, batch: Vertices) -> None:
        if len(batch) and self._job.on_group != REPORT:
            self.found.append(batch)
        elif len(batch) and batch[0] > self.best:
            self.found.append(batch)
            self.best = int(batch[0])


class Crew(Team):
    """The calling thread is one of the workers. Helpers run only while `search` does."""

    def __init__(self, job: Job, threads: int) -> None:
        super().__init__(job)
        self._threads = threads
        self._workers: list[Worker] = [job.worker(job)]
        self._changed = threading.Condition()
        self._tasks: deque[Task] = deque()
        self._held: dict[Worker, Vertices] = {}  # each busy worker's open seeds, as of its last pause
        self._failure: BaseException | None = None
        self._idle = 0
        self._stopped = False
        self._enough = math.inf

    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        self._tasks, self.best, self._stopped = deque([Seeds(seeds)]), best, False
        self._enough, self.bar = enough, best
        self._held.clear()
        helpers: list[threading.Thread] = []
        slices = 0
        try:
            while self._work(self._workers[0], is_caller=True):
                yield
                slices += 1
                if slices == _SLICES_ALONE:
                    self._start_helpers(helpers)
        finally:
            with self._changed:
                self._stopped = True
                self._changed.notify_all()
            for helper in helpers:
                helper.join()
        if self._failure:
            raise self._failure

    def open_seeds(self) -> Vertices:
        with self._changed:
            parts = [*(task.seeds for task in self._tasks), *self._held.values()]
        return np.concatenate(parts) if parts else np.empty(0, np.uint32)

    def total(self, counter: str) -> int:
        return sum(int(worker.run[counter]) for worker in self._workers)

    def raise_best_to(self, size: int) -> None:
        with self._changed:
            super().raise_best_to(size)

    def _start_helpers(self, helpers: list[threading.Thread]) -> None:
        self._workers += [self._job.worker(self._job) for _ in range(self._threads - len(self._workers))]
        for worker in self._workers[1:]:
            helper = threading.Thread(target=contextvars.copy_context().run, args=(self._help, worker), daemon=True)
            helper.start()
            helpers.append(helper)

    def _help(self, worker: Worker) -> None:
        try:
            while self._work(worker, is_caller=False):
                pass
        except BaseException as failure:  # the caller raises it
            with self._changed:
                self._failure, self._stopped = failure, True
                self._changed.notify_all()

    def _work(self, worker: Worker, is_caller: bool) -> bool:
        """Run one slice, or wait a moment for work. Returns whether the search goes on."""
        with self._changed:
            if self._stopped or not (self._tasks or self._held):
                self._changed.notify_all()
                return False
            if worker not in self._held and self._tasks:
                worker.start(self._tasks.popleft())
                self._held[worker] = worker.open_seeds()
            hungry = worker not in self._held
            # Only a listing's groups are taken as they come. Any other search would wait for ever.
            is_ahead = self._job.on_group == STORE and len(self.found) >= _BATCHES_WAITING
            if hungry or (is_ahead and not is_caller):
                self._idle += hungry
                self._changed.wait(0.02)
                self._idle -= hungry
                return True
            self.bar = best = self.best
        batch = worker.step(best, SLICE)
        with self._changed:
            self._keep(batch)
            self._stopped |= self.best >= self._enough
            while worker.busy and self._idle > len(self._tasks) and (task := worker.split()):
                self._tasks.append(task)
                self._changed.notify_all()
            self._held[worker] = worker.open_seeds()
            if not worker.busy:
                del self._held[worker]
            if self.found or not self._held:
                self._changed.notify_all()
        return True
