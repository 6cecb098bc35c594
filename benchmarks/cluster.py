"""Two one-thread Dask workers against one local thread, and a simulation of larger clusters.

The simulation runs the real client code and the real batches, one after another. It records each
batch's duration and places it on one of many imagined cores, with the round trip and the client's
and scheduler's time per batch as measured on the local cluster. Each duration is multiplied by
`--stretch`, to stand for a search that is long enough to need a cluster.
"""

import argparse
import heapq
import pickle
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

from distributed import Client, LocalCluster

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from kplex_graphdb.parallel import choose_executor, cluster, cluster_batch
from kplex_graphdb.parallel.executor import SLICE


class Finished:
    def __init__(self, value: bytes) -> None:
        self.value = value

    def release(self) -> None:
        """Nothing runs in the background."""


class Simulation:
    """Stands for both Dask's client and its `as_completed`, on a clock of its own."""

    status, loop, ncores = "running", None, None

    def __init__(self, cores: int, round_trip: float, serial: float, stretch: float) -> None:
        self.scheduler, self._round_trip, self._serial = self, round_trip, serial
        self._stretch = stretch
        self._free_at = [0.0] * cores
        self._arrivals: list[tuple[float, int, Finished]] = []
        self.now, self.batches = 0.0, 0

    def sync(self, *_: Any, **__: Any) -> dict[str, int]:
        return {"all": len(self._free_at)}

    def submit(self, function: Callable[..., bytes], *arguments: Any, **_: Any) -> Finished:
        done = Finished(function(*(getattr(argument, "value", argument) for argument in arguments)))
        if function is not bytes:  # that one is the job
            self.now, self.batches = self.now + self._serial, self.batches + 1
            end = max(self.now, heapq.heappop(self._free_at)) + self._stretch * pickle.loads(done.value).seconds
            heapq.heappush(self._free_at, end)
            heapq.heappush(self._arrivals, (end + self._round_trip, self.batches, done))
        return done

    def add(self, _: Finished) -> None:
        """It is among the arrivals already."""

    def has_ready(self) -> bool:
        return bool(self._arrivals)

    def next_batch(self, block: bool) -> list[tuple[Finished, bytes]]:
        self.now, batch = max(self.now, self._arrivals[0][0]), []
        while self._arrivals and self._arrivals[0][0] <= self.now:
            batch.append(heapq.heappop(self._arrivals)[2])
        return [(done, done.value) for done in batch]

    def find(self, graph: kp.Graph, k: int) -> int:
        shorter = {name: getattr(cluster, name) / self._stretch for name in ("BATCH_SECONDS", "SHORT_BATCH_SECONDS")}
        with (
            mock.patch.multiple(cluster, **shorter),
            mock.patch.object(cluster_batch, "SLICE", int(SLICE / self._stretch)),
            mock.patch("distributed.as_completed", lambda **_: self),
            mock.patch.object(
                choose_executor, "ThreadExecutor", lambda job, _: cluster.ClusterExecutor(job, self, lambda: None)
            ),
        ):
            return kp.find(graph, k).size


def _timed(graph: kp.Graph, k: int, **options: Any) -> tuple[float, int]:
    kp.find(graph, k, time_limit=2, **options)
    began = time.perf_counter()
    size = kp.find(graph, k, **options).size
    return time.perf_counter() - began, size


def _overheads(client: Client) -> tuple[float, float]:
    began = time.perf_counter()
    for number in range(100):
        client.submit(abs, number, pure=False).result()
    middle = time.perf_counter()
    client.gather([client.submit(abs, number, pure=False) for number in range(1000)])
    return (middle - began) / 100, (time.perf_counter() - middle) / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", default="random-210-0.5")
    parser.add_argument("--folder", type=Path, help="where to find a graph that is not generated")
    parser.add_argument("-k", type=int, default=6)
    parser.add_argument("--stretch", type=float, default=30)
    options = parser.parse_args()
    graph = kp.Graph.from_edges(edges_of(options.graph, options.folder))
    alone, size = _timed(graph, options.k, threads=1)
    private = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **private) as local, Client(local) as client:
        together, same_size = _timed(graph, options.k, threads=1, scheduler=client)
        round_trip, serial = _overheads(client)
    print(f"size {size}: one thread {alone:.1f} s, two workers {together:.1f} s, {alone / together:.2f} times as fast")
    print(f"a round trip takes {1000 * round_trip:.1f} ms, and each batch {1000 * serial:.2f} ms to schedule")
    sizes = {size, same_size}
    for cores in (16, 256, 1024):
        simulation = Simulation(cores, round_trip, serial, options.stretch)
        sizes.add(simulation.find(graph, options.k))
        gain = options.stretch * alone / simulation.now
        print(f"simulated, {cores} cores: {gain:.1f} times as fast, {simulation.batches:,} batches")
    if len(sizes) > 1:
        raise SystemExit(f"The sizes disagree: {sizes}")


if __name__ == "__main__":
    main()
