"""The greedy k-plex, and the workers that search one seed after another."""

import random

import numpy as np
import pytest
from exhaustive import as_csr, from_pairs, is_plex, plexes, random_graph

from kplex_graphdb.data.models import Gaps
from kplex_graphdb.search.defective import on_lists as defective_grow
from kplex_graphdb.search.engine.on_lists import ListWorker
from kplex_graphdb.search.engine.on_matrix import MatrixWorker
from kplex_graphdb.search.engine.subproblem import build_subproblem
from kplex_graphdb.search.engine.task import Problem, Seeds
from kplex_graphdb.search.heuristics.plex_greedy import greedy_plex
from kplex_graphdb.search.plex.kpex import kpex
from kplex_graphdb.search.plex.on_lists import next_vertex


def test_the_greedy_plex_is_maximal():
    rng = random.Random(4)
    for _ in range(200):
        adjacent, k = random_graph(rng, n := rng.randint(1, 25)), rng.randint(1, 6)
        group = set(greedy_plex(as_csr(adjacent), k, np.arange(n, dtype=np.uint32)).tolist())
        assert is_plex(adjacent, group, k)
        assert not any(is_plex(adjacent, group | {v}, k) for v in set(range(n)) - group)


def largest_of_seeds(problem, seeds, best, rng):
    """Run in tiny slices, and split the work at random."""
    tasks, worker, found = [Seeds(np.array(seeds, np.uint32))], problem.worker(problem), []
    while tasks:
        worker.start(tasks.pop(rng.randrange(len(tasks))))
        while worker.busy:
            if len(group := worker.step(best, rng.randint(1, 30))):
                best, found = int(group[0]), group[1:].tolist()
            if worker.busy and rng.random() < 0.5 and (task := worker.split()):
                tasks.append(task)
    return found


@pytest.mark.parametrize(("worker", "search"), [(MatrixWorker, kpex), (ListWorker, next_vertex)])
def test_each_seed_finds_the_largest_plex_that_starts_with_it(worker, search):
    rng = random.Random(5)
    for _ in range(250):
        adjacent, k = random_graph(rng, n := rng.randint(1, 12)), rng.randint(1, 5)
        problem = Problem(
            as_csr(adjacent), k, Gaps(k, 2 * k, 2 * k - 2), build_subproblem, search, np.zeros(n, np.uint8), worker
        )
        seeds = sorted(rng.sample(range(n), rng.randint(1, min(n, 3))))
        largest = max(len(group) for v in seeds for group in plexes(adjacent, k, [v], range(v + 1, n)))
        found = largest_of_seeds(problem, seeds, rng.randint(0, largest - 1), rng)
        assert len(found) == largest
        assert is_plex(adjacent, found, k)
        assert min(found) in seeds
        assert not largest_of_seeds(problem, seeds, largest, rng)


def test_both_workers_agree_on_larger_graphs():
    rng = random.Random(6)
    for _ in range(20):
        n, k = rng.randint(70, 150), rng.randint(1, 3)
        adjacent = from_pairs(n, ((rng.randrange(n), rng.randrange(n)) for _ in range(5 * n)))
        problem = Problem(
            as_csr(adjacent), k, Gaps(k, 2 * k, 2 * k - 2), build_subproblem, kpex, np.zeros(n, np.uint8), MatrixWorker
        )
        grown = largest_of_seeds(problem._replace(worker=ListWorker, search=next_vertex), range(n), 0, rng)
        assert len(largest_of_seeds(problem, range(n), 0, rng)) == len(grown)


def test_a_lone_seed_is_passed_over_only_if_a_later_one_has_its_groups():
    """The best size may be stale, as on threads. Only the first seed has the group of all four vertices."""
    graph, search = as_csr(from_pairs(4, [(1, 2), (2, 3), (1, 3)])), defective_grow.next_vertex
    problem = Problem(graph, 3, Gaps(4, 5, 4), build_subproblem, search, np.zeros(4, np.uint8), ListWorker)
    assert sorted(largest_of_seeds(problem, [0], 1, random.Random(0))) == [0, 1, 2, 3]
