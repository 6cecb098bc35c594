"""Timing one solver on one case."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import kplex_graphdb as kp
from benchmarks.cases import Case, Edges, edges_of
from benchmarks.peak import peak_megabytes
from benchmarks.process import in_a_new_process

_REPEATS = 3
_REPEAT_WITHIN_SECONDS = 3
_WARM_UP_SECONDS = 2


class Timing(NamedTuple):
    seconds: float
    answer: int | None
    finished: bool = True
    branches: int | None = None
    bound: int | None = None
    megabytes: float | None = None


def best_of(run: Callable[[], Timing]) -> Timing:
    """The fastest of three runs, or of fewer if they are long. All solvers get the same treatment."""
    timings = [run()]
    while len(timings) < _REPEATS and sum(timing.seconds for timing in timings) < _REPEAT_WITHIN_SECONDS:
        timings.append(run())
    return min(timings, key=lambda timing: timing.seconds)


def solve(edges: Edges, case: Case, limit: float, **options: Any) -> Timing:
    """One `find` on a freshly built graph, or one count if the case has a minimum size."""
    graph = kp.Graph.from_edges(edges)
    began = time.perf_counter()
    if case.min_size is not None:
        count = kp.count_plexes(graph, case.k, min_size=case.min_size, **options)
        return Timing(time.perf_counter() - began, count)
    result = kp.find(graph, case.k, model=case.model, time_limit=limit, **options)
    return Timing(time.perf_counter() - began, result.size, result.optimal, result.branches, result.upper_bound)


def warm(case: Case, folder: Path | None, limit: float, options: dict[str, Any]) -> Timing:
    edges = edges_of(case.graph, folder)
    solve(edges, case, min(limit, _WARM_UP_SECONDS), **options)
    return best_of(lambda: solve(edges, case, limit, **options))._replace(megabytes=peak_megabytes())


def ours(case: Case, folder: Path | None, limit: float, **options: Any) -> Timing:
    """Our time after a warm-up run, and our peak memory."""
    return in_a_new_process(warm, case, folder, limit, options)
