"""Two one-thread Dask workers against one local thread, and a simulation of larger clusters."""

import argparse
import time
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from benchmarks.simulated_cluster import Simulation

_CLUSTERS = [(2, 8), (256, 1), (64, 4), (32, 8), (128, 8)]  # workers, and the threads of each


def _timed(graph: kp.Graph, k: int, **options: Any) -> tuple[float, int]:
    kp.find(graph, k, time_limit=4, **options)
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
    for workers, threads in _CLUSTERS:
        simulation = Simulation(workers, threads, round_trip, serial, options.stretch)
        sizes.add(simulation.find(graph, options.k))
        gain, cores = options.stretch * alone / simulation.now, f"{workers * threads} cores as {workers} x {threads}"
        print(f"simulated, {cores}: {gain:.1f} times as fast, {simulation.batches:,} batches", flush=True)
    if len(sizes) > 1:
        raise SystemExit(f"The sizes disagree: {sizes}")


if __name__ == "__main__":
    main()
