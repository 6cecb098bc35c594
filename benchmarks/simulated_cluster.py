"""A large Dask cluster, simulated on one core.

The real client code and the real batches run one after another. Each slice of a search is timed and placed on an
imagined thread of an imagined worker. Each batch costs the round trip and the scheduling time that were measured on a
real cluster, and the client's own time counts too. All of a worker's time is multiplied by `stretch`, to stand for a
search that is long enough to need a cluster.
"""

import heapq
import math
import time
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any
from unittest import mock

import kplex_graphdb as kp
from kplex_graphdb.parallel import choose_executor, cluster, cluster_batch, threads
from kplex_graphdb.parallel.executor import SLICE
from kplex_graphdb.search.engine.worker import Worker


class Finished:
    def __init__(self, value: bytes) -> None:
        self.value = value

    def release(self) -> None:
        """Nothing runs in the background."""


class TakingTurns(threads.ThreadExecutor):
    """One real thread plays all of a worker's, each with its own clock. The one that is furthest behind goes next."""

    overlapped = 0.0  # real seconds during which the imagined threads ran side by side

    def _start_helpers(self, _: list[Any]) -> None:
        self._workers += [self._problem.worker(self._problem) for _ in range(self._threads - 1)]
        self._clocks = dict.fromkeys(self._workers, 0.0)

    def _work(self, worker: Worker, is_caller: bool) -> bool:
        if len(self._workers) == 1:
            return super()._work(worker, is_caller)
        entered, clocks = time.perf_counter(), self._clocks
        idle = [each for each in clocks if each not in self._held]
        before, self._idle = max(clocks.values()), len(idle)
        worker = min(clocks if self._tasks or not self._held else self._held, key=clocks.__getitem__)
        has_no_tasks, began = not self._tasks, time.perf_counter()
        self._idle -= worker in idle
        goes_on = super()._work(worker, is_caller=True)
        clocks[worker] += time.perf_counter() - began
        for each in idle if has_no_tasks else ():  # they have waited for this slice to end
            clocks[each] = max(clocks[each], clocks[worker])
        TakingTurns.overlapped += time.perf_counter() - entered - (max(clocks.values()) - before)
        return goes_on


class Simulation:
    """Stands for Dask's client, for its `as_completed`, and for the client's clock."""

    status, loop, ncores = "running", None, None

    def __init__(self, workers: int, threads_each: int, round_trip: float, serial: float, stretch: float) -> None:
        self.scheduler, self._round_trip, self._serial, self._stretch = self, round_trip, serial, stretch
        self._threads = dict.fromkeys(map(str, range(workers)), threads_each)
        self._arrivals: list[tuple[float, int, Finished]] = []
        self.now, self.batches, self._client_since = 0.0, 0, math.inf

    def _worker_time(self) -> float:
        return self._stretch * (time.perf_counter() - TakingTurns.overlapped)

    def monotonic(self) -> float:
        return self.now

    def sleep(self, seconds: float) -> None:
        """The client's time since it last came here passes too."""
        self.now += seconds + max(time.perf_counter() - self._client_since, 0)
        self._client_since = time.perf_counter()

    def sync(self, *_: Any, **__: Any) -> dict[str, int]:
        return self._threads

    def submit(self, function: Callable[..., bytes], *arguments: Any, **_: Any) -> Finished:
        self.sleep(self._serial)
        began = self._worker_time()
        done = Finished(function(*(getattr(argument, "value", argument) for argument in arguments)))
        if function is not bytes:  # that one is the problem
            self.batches += 1
            end = self.now + self._worker_time() - began
            heapq.heappush(self._arrivals, (end + self._round_trip, self.batches, done))
        self._client_since = time.perf_counter()
        return done

    def add(self, _: Finished) -> None:
        """It is among the arrivals already."""

    def has_ready(self) -> bool:
        self.sleep(0)
        return bool(self._arrivals) and self._arrivals[0][0] <= self.now

    def next_batch(self, block: bool) -> list[tuple[Finished, bytes]]:
        batch = []
        while self._arrivals and self._arrivals[0][0] <= self.now:
            batch.append(heapq.heappop(self._arrivals)[2])
        return [(done, done.value) for done in batch]

    def find(self, graph: kp.Graph, k: int) -> int:
        with (
            mock.patch.multiple(cluster, working_time=self.monotonic, time=self),
            mock.patch.multiple(cluster_batch, working_time=self._worker_time, ThreadExecutor=TakingTurns),
            mock.patch.object(threads, "SLICE", int(SLICE / self._stretch)),
            mock.patch("distributed.as_completed", lambda **_: self),
            mock.patch.object(choose_executor, "client_for", lambda _: nullcontext(self)),
        ):
            return kp.find(graph, k, scheduler="simulated").size
