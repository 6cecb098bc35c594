import numpy as np
import pytest

import kplex_graphdb as kp
from kplex_graphdb.data import csr


@pytest.mark.parametrize("scale", [1, 2, 10**12, -7])
def test_arrays_agree_with_sets(scale, monkeypatch):
    monkeypatch.setattr(csr, "CHUNK", 7)
    pairs = np.random.default_rng(0).integers(0, 25, (200, 2)) * scale
    graph = kp.Graph.from_edges(pairs)
    edges = {frozenset(pair) for pair in pairs.tolist() if pair[0] != pair[1]}
    assert {frozenset(pair) for pair in graph.edges()} == edges
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    assert (graph.node_count, graph.edge_count) == (len(np.unique(pairs)), len(edges))
    assert (graph._inner.loops, graph._inner.repeats) == (loops, 200 - loops - len(edges))


def test_any_hashable_is_a_name():
    assert kp.find(kp.Graph.from_edges([((0, 1), "7"), ("7", 7), (7, (0, 1))]), 1).members == [(0, 1), "7", 7]


@pytest.mark.parametrize("edges", [[(1, 2, 3)], ["ab"], [1, 2], [([], 1)], [(1, None)], np.zeros((2, 3), int), 5])
def test_what_is_not_an_edge_list(edges):
    with pytest.raises(kp.InputError):
        kp.Graph.from_edges(edges)
