"""The degeneracy order, and core-truss co-pruning."""

import random

import exhaustive
import pytest
from exhaustive import as_csr, from_csr, plexes, random_graph

from kplex_graphdb.reduction import core_truss
from kplex_graphdb.reduction.degeneracy import degeneracy_order


def test_the_order_always_takes_a_vertex_of_least_degree():
    rng = random.Random(1)
    for _ in range(200):
        adjacent, least = random_graph(rng, rng.randint(0, 30)), rng.randint(0, 4)
        ordering = degeneracy_order(as_csr(adjacent), as_csr(adjacent).degrees >= least)
        left = {v for v, others in enumerate(adjacent) if len(others) >= least}
        for v, later in zip(ordering.vertices.tolist(), ordering.later.tolist(), strict=True):
            assert later == len(adjacent[v] & left) == min(len(adjacent[w] & left) for w in left)
            left.remove(v)
        assert not left


@pytest.mark.parametrize("matrix_words", [0, 128])
def test_co_pruning_reaches_the_fixpoint(matrix_words, monkeypatch):
    monkeypatch.setattr(core_truss, "_MATRIX_WORDS", matrix_words)
    rng = random.Random(2)
    for _ in range(400):
        adjacent = random_graph(rng, n := rng.randint(0, 40))
        typical = sum(map(len, adjacent)) // max(n, 1)
        degree, shared = rng.randint(-1, typical), rng.randint(-1, typical * typical // max(n, 1) + 1)
        graph, kept = core_truss.co_prune(as_csr(adjacent), degree, shared, lambda _: False)
        left = {int(kept[v]): {int(kept[w]) for w in others} for v, others in enumerate(from_csr(graph))}
        assert left == exhaustive.core_truss(adjacent, degree, shared)


def test_core_and_truss_rules_keep_every_large_plex():
    rng = random.Random(3)
    for _ in range(150):
        adjacent, k = random_graph(rng, 11), rng.randint(1, 3)
        groups = list(plexes(adjacent, k))
        q = max(map(len, groups)) - rng.randint(0, 1)
        left = exhaustive.core_truss(adjacent, q - k, q - 2 * k)
        assert all(adjacent[v] & group <= left[v] for group in groups if len(group) >= q for v in group)
