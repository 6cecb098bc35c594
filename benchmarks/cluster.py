"""Two one-thread Dask workers against one local thread, and a simulation of larger clusters.

For the simulation the search is run here, cut as finely as the client cuts it while cores are idle,
and each errand's duration and offspring are recorded. They are then played back on more cores, with
the round trip and the client's and scheduler's time per errand as measured on the local cluster.
"""

import argparse
import heapq
import math
import time
from collections.abc import Generator
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
from distributed import Client, LocalCluster

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.task import Seeds, Task
from kplex_graphdb.solve import errand, teams
from kplex_graphdb.solve.cluster import HUNGRY_SECONDS
from kplex_graphdb.solve.crew import Team

_SHARES = 8  # errands that one errand's leavings are dealt out to


class Recorded(NamedTuple):
    seconds: float
    offspring: list["Recorded"]


class Recorder(Team):
    roots: list[Recorded]

    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        self.best = best
        Recorder.roots = [self._record(tasks) for tasks in errand.shares([Seeds(seeds)], len(seeds))]
        yield

    def _record(self, tasks: list[Task]) -> Recorded:
        outcome = errand.run(self._job, errand.Errand(tasks, self.best, HUNGRY_SECONDS))
        for batch in outcome.found:
            self._keep(batch)
        return Recorded(outcome.seconds, [self._record(share) for share in errand.shares(outcome.left, _SHARES)])

    def open_seeds(self) -> Vertices:
        return np.empty(0, np.uint32)

    def total(self, counter: str) -> int:
        return 0


def simulate(roots: list[Recorded], cores: int, round_trip: float, serial: float) -> float:
    """Errands pass one at a time through the client and the scheduler, and then take the first free core."""
    ready = [(0.0, id(root), root) for root in roots]
    heapq.heapify(ready)
    free, dispatcher, end = [0.0] * cores, 0.0, 0.0
    while ready:
        since, _, recorded = heapq.heappop(ready)
        dispatcher = max(dispatcher, since) + serial
        finish = max(dispatcher, heapq.heappop(free)) + recorded.seconds
        heapq.heappush(free, finish)
        end = max(end, finish + round_trip)
        for child in recorded.offspring:
            heapq.heappush(ready, (finish + round_trip, id(child), child))
    return end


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


def _count(recorded: Recorded) -> int:
    return 1 + sum(map(_count, recorded.offspring))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", default="random-200-0.5")
    parser.add_argument("--folder", type=Path, help="where to find a graph that is not generated")
    parser.add_argument("-k", type=int, default=6)
    options = parser.parse_args()
    graph = kp.Graph.from_edges(edges_of(options.graph, options.folder))
    alone, size = _timed(graph, options.k, threads=1)
    private = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **private) as local, Client(local) as client:
        together, same_size = _timed(graph, options.k, threads=1, scheduler=client)
        round_trip, serial = _overheads(client)
    with mock.patch.object(teams, "Crew", lambda job, _: Recorder(job)):
        if len({size, same_size, kp.find(graph, options.k).size}) > 1:
            raise SystemExit("The sizes disagree.")
    print(f"size {size}: one thread {alone:.1f} s, two workers {together:.1f} s, {alone / together:.2f} times as fast")
    print(
        f"{sum(map(_count, Recorder.roots)):,} errands, round trip {1000 * round_trip:.1f} ms, "
        f"{1000 * serial:.2f} ms each"
    )
    for cores in (16, 256, 1024):
        real, ideal = (simulate(Recorder.roots, cores, round_trip, cost) for cost in (serial, 0))
        print(f"simulated, {cores} cores: {alone / real:.1f} times; {alone / ideal:.1f} if scheduling were free")


if __name__ == "__main__":
    main()
