"""`containing`, `top` and `overlap`, and the graphs that users already hold."""

import random

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
import samples
import scipy.sparse
from exhaustive import as_graph, assert_is_answer, plexes, random_graph, random_question
from rounds import rounds

import kplex_graphdb as kp
from kplex_graphdb.parallel import threads
from kplex_graphdb.solve import problems, top


@pytest.mark.parametrize("engine", ["matrix", "lists", "threads"])
@pytest.mark.usefixtures("heuristics")
def test_agrees_with_exhaustive_search(engine, monkeypatch):
    monkeypatch.setattr(problems, "_WIDEST_DISCONNECTED", 0 if engine == "lists" else 1024)
    monkeypatch.setattr(top, "_WINDOW", 4)
    monkeypatch.setattr(threads, "SLICE", 3 if engine == "threads" else 1000)
    rng = random.Random(engine)
    for _ in rounds(150):
        adjacent, k = random_graph(rng, n := rng.randint(2, 12)), rng.randint(1, 4)
        options = random_question(rng, n)
        result = kp.find(as_graph(adjacent), k, threads=3 if engine == "threads" else 1, **options)
        assert_is_answer(result, list(plexes(adjacent, k)), max(3, 2 * k - 1), **options)


def test_two_cliques_that_share_two_nodes():
    graph = kp.Graph.from_edges(samples.clique("abcdef") + samples.clique("efghij"))
    assert sorted("".join(g.members) for g in kp.find(graph, 1, top=2, overlap=2).groups) == ["abcdef", "efghij"]
    assert [g.size for g in kp.find(graph, 1, top="all").groups] == [6, 4]
    assert [g.size for g in kp.find(graph, 1, top="all", containing="e").groups] == [6, 5]


def test_many_planted_groups():
    sizes = [3 + i % 17 for i in range(300)]
    edges = [pair for i, size in enumerate(sizes) for pair in samples.clique(range(100 * i, 100 * i + size))]
    result = kp.find(kp.Graph.from_edges(edges + [(100 * i, 100 * i + 101) for i in range(299)]), 1, top="all")
    assert ([group.size for group in result.groups], result.optimal) == (sorted(sizes, reverse=True), True)


def test_a_time_limit_keeps_the_groups_that_are_proved():
    edges = np.vstack([samples.too_hard(), np.array(samples.clique(range(1000, 1400)))])
    result = kp.find(kp.Graph.from_edges(edges), 4, top=2, time_limit=3)
    assert ([group.size for group in result.groups], result.upper_bound, result.optimal) == ([400], 400, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"overlap": 1}, "needs `top`"),
        ({"top": 0}, "`top` must"),
        ({"top": "some"}, "`top` must"),
        ({"containing": ["Anne"]}, "Did you mean 'Ann'"),
    ],
)
def test_bad_questions(options, message):
    with pytest.raises(kp.InputError, match=message):
        kp.find(kp.Graph.from_edges([("Ann", "Bo")]), 2, **options)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs(kind):
    graph = kind([((0, 1), "b"), ("b", 3), (3, (0, 1)), (3, "b"), (3, 3)])
    graph.add_node("lone")
    result = kp.find(graph, 1, containing=[(0, 1)])
    assert (result.members, result.to_dict()["graph"]) == ([(0, 1), "b", 3], {"nodes": 4, "edges": 3})
    assert list(kp.enumerate_plexes(graph, 1)) == [[(0, 1), "b", 3]]


@pytest.mark.parametrize("make", [scipy.sparse.coo_array, scipy.sparse.csr_matrix, gb.io.from_scipy_sparse])
def test_matrices(make):
    matrix = scipy.sparse.coo_array(([1, 2, 3, 0], ([1, 2, 4, 0], [2, 4, 1, 1])), shape=(6, 6))
    result = kp.find(make(matrix), 1)
    assert (result.members, result.to_dict()["graph"]) == ([1, 2, 4], {"nodes": 6, "edges": 3})
    with pytest.raises(kp.InputError, match="square"):
        kp.find(make(scipy.sparse.coo_array(np.ones((2, 3)))), 1)
