"""With `top`, two workers may each reach the wanted size at once. The group that is dropped must be found again."""

import contextlib
import threading
import time

import numpy as np
import pytest
import samples
from dask_stand_in import use_stand_in
from exhaustive import as_csr, from_pairs

import kplex_graphdb as kp
from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.models import Gaps
from kplex_graphdb.search.models.plex.kpex import kpex
from kplex_graphdb.search.task import Job, Seeds
from kplex_graphdb.search.worker import MatrixWorker
from kplex_graphdb.solve import crew

CLIQUES = [list(range(10 * i, 10 * i + 6)) for i in range(12)]


@pytest.fixture
def dropped(monkeypatch):
    """The groups that reached the team when it already had one as large."""
    groups, keep = [], crew.Team._keep

    def watched(team, batch):
        if len(batch) and batch[0] <= team.best:
            groups.append(batch)
        keep(team, batch)

    monkeypatch.setattr(crew.Team, "_keep", watched)
    return groups


def all_groups(model, threads):
    graph = kp.Graph.from_edges([pair for clique in CLIQUES for pair in samples.clique(clique)])
    result = kp.find(graph, 1, model=model, top="all", threads=threads)
    assert result.optimal
    return sorted(group.members for group in result.groups)


@pytest.mark.parametrize("model", ["plex", "defective", "club"])
def test_two_threads(model, dropped, monkeypatch):
    step, work, both_have_one = MatrixWorker.step, crew.Crew._work, threading.Barrier(2)

    sharing, search = threading.Event(), crew.Crew.search

    def shared_first(team, worker, is_caller):
        """The caller's first slice only halves the seeds, so that the helper starts with a task of its own."""
        if team._job.several and len(team._tasks) == 1 and len(team._tasks[0].seeds) > 1 and not sharing.is_set():
            sharing.set()
            seeds = team._tasks.pop().seeds
            team._tasks += [Seeds(seeds[::2].copy()), Seeds(seeds[1::2].copy())]
            both_have_one.reset()
            return True
        return work(team, worker, is_caller)

    def in_step(worker, best, fuel):
        """Neither reports a group before the other has one, if it can find one."""
        if len(batch := step(worker, best, fuel)) and worker._job.several:
            with contextlib.suppress(threading.BrokenBarrierError):
                both_have_one.wait(0.3)
        return batch

    all_groups(model, 1)  # so that no thread waits for the compiler
    monkeypatch.setattr(crew, "_SLICES_ALONE", 1)
    monkeypatch.setattr(crew.Crew, "search", lambda *given: sharing.clear() or search(*given))
    monkeypatch.setattr(crew.Crew, "_work", shared_first)
    monkeypatch.setattr(MatrixWorker, "step", in_step)
    assert all_groups(model, 2) == CLIQUES
    assert dropped


@pytest.mark.parametrize("model", ["plex", "defective", "club"])
def test_dask_tasks(model, dropped, monkeypatch):
    use_stand_in(monkeypatch, fuel=10**6)
    assert all_groups(model, 1) == CLIQUES
    assert dropped


def test_a_helper_goes_on_while_better_groups_pile_up(monkeypatch):
    """`top` takes the groups only when a search has ended, and the helper may hold the last of the work."""
    monkeypatch.setattr(crew, "_SLICES_ALONE", 1)
    work = crew.Crew._work

    def left_to_the_helper(team, worker, is_caller):
        return bool(team._tasks or team._held) if is_caller else work(team, worker, is_caller)

    monkeypatch.setattr(crew.Crew, "_work", left_to_the_helper)
    graph, gaps = as_csr(from_pairs(20, samples.clique(range(20)))), Gaps(1, 2, 0)
    team = crew.Crew(Job(graph, 1, gaps, gather, kpex, np.zeros(20, np.uint8), MatrixWorker), threads=2)
    deadline = time.monotonic() + 300
    for _ in team.search(np.arange(20, dtype=np.uint32), 0):
        time.sleep(0.01)
        assert time.monotonic() < deadline
    assert len(team.found) > crew._BATCHES_WAITING
