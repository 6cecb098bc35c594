"""What keeps a time limit. These tests use a clock of their own; benchmarks/time_limits.py measures real times."""

import itertools
import random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
import samples
from exhaustive import as_csr, random_graph
from sklearn.metrics import homogeneity_score

import kplex_graphdb as kp
from kplex_graphdb.check import definitions, groups
from kplex_graphdb.reduction import degeneracy, reach
from kplex_graphdb.solve.communities import null_model
from kplex_graphdb.sparse import matrices


@pytest.fixture
def clock(monkeypatch):
    """It stands still, unless a test moves it."""
    now = SimpleNamespace(seconds=0.0)
    for module in ("data.search_state", "jobs.find.search"):
        monkeypatch.setattr(f"kplex_graphdb.{module}.working_time", lambda: now.seconds)
    return now


def test_checking_and_packing_groups_count_toward_the_limit(clock, monkeypatch):
    def slowly(*arguments):
        clock.seconds += 1
        return described(*arguments)

    described = groups.described
    monkeypatch.setattr(groups, "described", slowly)
    result = kp.find(nx.star_graph(3000), 2, top="all", overlap=1, time_limit=30)
    assert (result.optimal, len(result.groups), clock.seconds) == (False, 20, 20)


def test_an_order_that_is_cut_short_still_bounds_the_later_neighbours(monkeypatch):
    monkeypatch.setattr(degeneracy, "_VERTICES_PER_CALL", 3)
    rng, loose = random.Random(1), 0
    for _ in range(200):
        adjacent, looks = random_graph(rng, n := rng.randint(5, 20)), itertools.count(-rng.randint(0, 3))
        vertices, later = degeneracy.degeneracy_order(as_csr(adjacent), stop=lambda looks=looks: next(looks) >= 0)
        exact = [len(adjacent[v] & set(vertices[at:].tolist())) for at, v in enumerate(vertices)]
        assert sorted(vertices) == list(range(n)) and (later >= exact).all()
        loose += (later > exact).any()
    assert loose > 50


@pytest.mark.parametrize("limit", [0, None])
def test_no_community_swallows_a_skewed_graph(limit):
    shares = np.arange(1, 20_001) ** -0.75
    edges = np.random.default_rng(0).choice(len(shares), (200_000, 2), p=shares / shares.sum())
    found = kp.find_communities(kp.Graph.from_edges(edges), time_limit=limit)
    assert found.complete == (limit is None)
    assert found.communities[0].size < 0.35 * len(found.membership) and found.modularity > 0.1


def test_communities_without_any_time_are_rough_but_not_wrong():
    graph = nx.planted_partition_graph(20, 50, 0.3, 0.002, seed=1)
    found = kp.find_communities(graph, time_limit=0)
    assert (found.complete, found.assigned) == (False, 1)
    assert homogeneity_score([v // 50 for v in graph], [found.membership[v] for v in graph]) > 0.8


def test_no_random_graph_is_made_once_the_time_is_up(monkeypatch):
    make, made = null_model._configuration_model, set()
    monkeypatch.setattr(null_model, "_configuration_model", lambda *given: made.add(limit) or make(*given))
    for limit in (0, 400):
        assert kp.find_communities(nx.gnm_random_graph(300, 3000, 0), time_limit=limit).to_dict()["little_structure"]
    assert made == {400}


def test_a_dense_graph_is_a_club_without_a_search_or_a_product(monkeypatch):
    monkeypatch.setattr(reach, "_spread", None)
    monkeypatch.setattr(definitions, "distances", None)
    result = kp.find(kp.Graph.from_edges(samples.dense(700, 0.9)), 2, model="club")
    assert (result.size, result.optimal, result.branches) == (700, True, 0)


def test_a_matrix_is_freed_without_being_converted():
    matrix = matrices.to_matrix(as_csr([{1}, {0}]))
    matrix.ss.config["sparsity_control"] = "bitmap"
    matrices.free(matrix, matrix)
    assert not matrix.gb_obj[0]
