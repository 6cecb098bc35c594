"""Orders of events that must cost no group. With `top`, a group that is dropped as a tie must be found again."""

import contextlib
import threading
import time

import numpy as np
import pytest
import samples
from dask_stand_in import use_stand_in
from exhaustive import as_csr, from_pairs

import kplex_graphdb as kp
from kplex_graphdb.data.models import Gaps
from kplex_graphdb.parallel import threads
from kplex_graphdb.parallel.executor import Executor
from kplex_graphdb.search.engine.on_matrix import MatrixWorker
from kplex_graphdb.search.engine.subproblem import build_subproblem
from kplex_graphdb.search.engine.task import Problem, Seeds
from kplex_graphdb.search.plex.kpex import kpex

CLIQUES = [list(range(10 * i, 10 * i + 6)) for i in range(12)]


@pytest.fixture
def dropped(monkeypatch):
    """The groups that reached the executor when it already had one as large."""
    groups, keep = [], Executor._keep

    def watched(executor, found):
        if len(found) and found[0] <= executor.best:
            groups.append(found)
        keep(executor, found)

    monkeypatch.setattr(Executor, "_keep", watched)
    return groups


def all_groups(model, threads):
    graph = kp.Graph.from_edges([pair for clique in CLIQUES for pair in samples.clique(clique)])
    result = kp.find(graph, 1, model=model, top="all", threads=threads)
    assert result.optimal
    return sorted(group.members for group in result.groups)


@pytest.mark.parametrize("model", ["plex", "defective", "club"])
def test_two_threads(model, dropped, monkeypatch):
    step, work, both_have_one = MatrixWorker.step, threads.ThreadExecutor._work, threading.Barrier(2)

    sharing, search = threading.Event(), threads.ThreadExecutor.search

    def shared_first(executor, worker, is_caller):
        """The caller's first slice only halves the seeds, so that the helper starts with a task of its own."""
        if (
            executor._problem.more_groups
            and len(executor._tasks) == 1
            and len(executor._tasks[0].seeds) > 1
            and not sharing.is_set()
        ):
            sharing.set()
            seeds = executor._tasks.pop().seeds
            executor._tasks += [Seeds(seeds[::2].copy()), Seeds(seeds[1::2].copy())]
            both_have_one.reset()
            return True
        return work(executor, worker, is_caller)

    def in_step(worker, best, budget):
        """Neither reports a group before the other has one, if it can find one."""
        if len(found := step(worker, best, budget)) and worker._problem.more_groups:
            with contextlib.suppress(threading.BrokenBarrierError):
                both_have_one.wait(0.3)
        return found

    all_groups(model, 1)  # so that no thread waits for the compiler
    monkeypatch.setattr(threads, "_SLICES_ALONE", 1)
    monkeypatch.setattr(threads.ThreadExecutor, "search", lambda *given: sharing.clear() or search(*given))
    monkeypatch.setattr(threads.ThreadExecutor, "_work", shared_first)
    monkeypatch.setattr(MatrixWorker, "step", in_step)
    assert all_groups(model, 2) == CLIQUES
    assert dropped


@pytest.mark.parametrize("model", ["plex", "defective", "club"])
def test_dask_tasks(model, dropped, monkeypatch):
    use_stand_in(monkeypatch, budget=10**6)
    assert all_groups(model, 1) == CLIQUES
    assert dropped


def test_a_helper_goes_on_while_better_groups_pile_up(monkeypatch):
    """`top` takes the groups only when a search has ended, and the helper may hold the last of the work."""
    monkeypatch.setattr(threads, "_SLICES_ALONE", 1)
    work = threads.ThreadExecutor._work

    def left_to_the_helper(executor, worker, is_caller):
        return bool(executor._tasks or executor._held) if is_caller else work(executor, worker, is_caller)

    monkeypatch.setattr(threads.ThreadExecutor, "_work", left_to_the_helper)
    graph, gaps = as_csr(from_pairs(20, samples.clique(range(20)))), Gaps(1, 2, 0)
    executor = threads.ThreadExecutor(
        Problem(graph, 1, gaps, build_subproblem, kpex, np.zeros(20, np.uint8), MatrixWorker), threads=2
    )
    deadline = time.monotonic() + 300
    for _ in executor.search(np.arange(20, dtype=np.uint32), 0):
        time.sleep(0.01)
        assert time.monotonic() < deadline
    assert len(executor.found) > threads._OUTPUTS_WAITING
