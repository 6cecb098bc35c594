"""The jobs that share time with a long search, and graphs that could make a search slow."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from exhaustive import as_csr, groups_of, is_defective_clique, is_plex, random_graph

import kplex_graphdb as kp
from benchmarks import cliffs
from kplex_graphdb.data.models import MODELS
from kplex_graphdb.search.heuristics.local_search import LocalSearch
from kplex_graphdb.solve.long_search import spectral
from kplex_graphdb.sparse.complement import complement_of

HOLDS = {"plex": is_plex, "defective": is_defective_clique}
DEADLINE = 120  # only to show that it ends


def small_cases(model, count):
    rng = random.Random(model)
    for _ in range(count):
        adjacent, k = random_graph(rng, rng.randint(1, 11)), rng.randint(MODELS[model].least_k, 5)
        yield adjacent, k, MODELS[model].allowance(k), max(map(len, groups_of(model, adjacent, k)))


@pytest.mark.parametrize("model", HOLDS)
def test_no_multipliers_rule_out_a_group_that_exists(model):
    rng, tight = np.random.default_rng(1), 0
    for adjacent, _, allowance, size in small_cases(model, 150):
        graph = as_csr(adjacent)
        for y in rng.exponential(rng.choice([0.5, 3, 1e4]), (10, graph.order)) - rng.choice([0, 1]):
            assert not spectral.rules_out(complement_of(graph), allowance, y, size)
        *_, bound = itertools.islice(spectral.falling_bounds(graph, allowance), 30)
        assert size <= bound
        tight += size == bound < graph.order
    assert tight > 15


def test_a_bound_that_is_exactly_the_size_is_not_rounded_down():
    """With one multiplier of 1 or more, the top eigenvalue of a complete multipartite graph is its number of parts."""
    for parts, size in (7, 3), (100, 5), (33, 31):
        absent = np.kron(np.eye(parts), 1 - np.eye(size)).astype(np.uint8)
        y, allowance = np.full(parts * size, float(parts)), MODELS["plex"].allowance(1)
        assert [spectral.rules_out(absent, allowance, y, q) for q in (parts, parts + 1)] == [False, True]


@pytest.mark.parametrize("model", HOLDS)
def test_a_group_is_never_far_above_the_degeneracy(model):
    for adjacent, _, allowance, size in small_cases(model, 200):
        degeneracy = max(nx.core_number(nx.Graph(dict(enumerate(adjacent)))).values())
        assert size <= degeneracy + allowance.above_degeneracy


@pytest.mark.parametrize("model", HOLDS)
def test_the_local_search_finds_the_largest_group_of_a_small_graph(model):
    for adjacent, k, allowance, size in small_cases(model, 60):
        group = LocalSearch(as_csr(adjacent), allowance, 0).improve(0, 300_000_000 // 10).tolist()
        assert len(set(group)) == size and HOLDS[model](adjacent, group, k)
        around = LocalSearch(as_csr(adjacent), allowance, 1).improve(0, 1_000_000).tolist()
        assert len(adjacent) - 1 in around and HOLDS[model](adjacent, around, k)


def test_the_local_search_is_repeatable():
    graph = as_csr(random_graph(random.Random(1), 200, 0.8))
    first, second = (LocalSearch(graph, MODELS["plex"].allowance(3), 0).improve(0, 10**7).tolist() for _ in range(2))
    assert first == second and len(first) > 25


def test_the_spectral_bound_ends_a_search():
    """Pairs of 16 things, linked where they are disjoint. The branch and bound alone takes far too long."""
    result = kp.find(nx.kneser_graph(16, 2), 5, threads=1, time_limit=DEADLINE)
    assert (result.size, result.optimal) == (24, True)


@pytest.mark.parametrize(
    ("edges", "question", "sizes"),
    [
        (cliffs.star(40_000), {"k": 2, "top": "all", "overlap": 1}, [3] * 20_000),
        (cliffs.star(40_000), {"k": 3, "model": "defective"}, [4]),
        (cliffs.clique(300 * 300 // 2), {"k": 2, "top": 2, "overlap": 2}, [300]),
    ],
)
def test_hubs_and_overlaps(edges, question, sizes):
    shuffled = np.random.default_rng(1).permutation(edges.max() + 1)[edges]
    result = kp.find(kp.Graph.from_edges(shuffled), time_limit=DEADLINE, **question)
    assert result.optimal and [group.size for group in result.groups] == sizes
