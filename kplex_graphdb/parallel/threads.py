"""Running a problem on threads. A busy worker gives away part of its task whenever another is idle."""

import contextvars
import math
import threading
from collections import deque
from collections.abc import Generator

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.parallel.executor import SLICE, Executor
from kplex_graphdb.search.engine.task import Problem, Seeds, Task
from kplex_graphdb.search.engine.worker import Worker
from kplex_graphdb.search.engine.workspace import STORE

_SLICES_ALONE = 2  # shorter searches start no thread
_OUTPUTS_WAITING = 8  # in a listing, helper threads pause while `found` holds the groups of this many slices


class ThreadExecutor(Executor):
    """The calling thread is one of the workers. The others, the helper threads, exist only during a search."""

    def __init__(self, problem: Problem, threads: int) -> None:
        super().__init__(problem)
        self._threads = threads
        self._workers: list[Worker] = [problem.worker(problem)]
        self._changed = threading.Condition()
        self._tasks: deque[Task] = deque()
        self._held: dict[Worker, Vertices] = {}  # each busy worker's open seeds, as of its last pause
        self._failure: BaseException | None = None
        self._idle = 0
        self._stopped = False
        self._enough = math.inf

    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        return self.run([Seeds(seeds)], best, enough)

    def run(self, tasks: list[Task], best: int, enough: float) -> Generator[None, None, None]:
        """Like `search`, but starts from any tasks, including open branches."""
        self._tasks, self.best, self._stopped = deque(tasks), best, False
        self._enough, self.searched_above = enough, best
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

    def hand_back(self) -> list[Task]:
        """Return all unfinished tasks. Call this only after the search's iterator is closed."""
        return [*self._tasks, *(task for worker in self._held for task in worker.hand_back())]

    def open_seeds(self) -> Vertices:
        with self._changed:
            parts = [*(task.seeds for task in self._tasks), *self._held.values()]
        return np.concatenate(parts) if parts else np.empty(0, np.uint32)

    def total(self, counter: str) -> int:
        return sum(worker.total(counter) for worker in self._workers)

    def raise_best_to(self, size: int) -> None:
        with self._changed:
            super().raise_best_to(size)

    def _start_helpers(self, helpers: list[threading.Thread]) -> None:
        self._workers += [self._problem.worker(self._problem) for _ in range(self._threads - len(self._workers))]
        for worker in self._workers[1:]:
            helper = threading.Thread(target=contextvars.copy_context().run, args=(self._help, worker), daemon=True)
            helper.start()
            helpers.append(helper)

    def _help(self, worker: Worker) -> None:
        try:
            while self._work(worker, is_caller=False):
                pass
        except BaseException as failure:  # `run` raises it again in the calling thread
            with self._changed:
                self._failure, self._stopped = failure, True
                self._changed.notify_all()

    def _work(self, worker: Worker, is_caller: bool) -> bool:
        """Run one slice, or wait a moment for work. Returns whether the search goes on."""
        with self._changed:
            if self._stopped or not (self._tasks or self._held):
                self._changed.notify_all()
                return False
            # Only in a listing does the caller always empty `found` as it goes. Elsewhere a pause might never end.
            is_paused = self._problem.on_group == STORE and len(self.found) >= _OUTPUTS_WAITING and not is_caller
            # A pausing worker starts no task, since a started task can be handed back only after it has run a slice.
            if worker not in self._held and self._tasks and not is_paused:
                worker.start(self._tasks.popleft())
                self._held[worker] = worker.open_seeds()
            is_idle = worker not in self._held
            if is_idle or is_paused:
                self._idle += is_idle
                self._changed.wait(0.02)
                self._idle -= is_idle
                return True
            self.searched_above = best = self.best
        groups = worker.step(best, SLICE)
        with self._changed:
            self._keep(groups)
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
