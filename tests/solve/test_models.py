"""The other models and algorithms, and `reduce`."""

import itertools
import random

import networkx as nx
import pytest
import samples
from algorithms import replace_parts
from exhaustive import (
    as_graph,
    assert_is_answer,
    core_truss,
    groups_of,
    is_plex,
    largest_plex,
    random_graph,
    random_question,
)
from rounds import rounds

import kplex_graphdb as kp
from kplex_graphdb.data.models import MODELS
from kplex_graphdb.parallel import threads
from kplex_graphdb.solve import problems
from kplex_graphdb.sparse import matrices


def random_case(rng, model):
    if model == "club":
        return random_graph(rng, rng.randint(2, 10), rng.choice([0.15, 0.25, 0.35, 0.5])), rng.choice(
            [1, 2, 2, 3, 3, 4, 50]
        )
    return random_graph(rng, rng.randint(2, 12)), rng.choice([0, 1, 2, 3, 5, 9] if model == "defective" else [1, 2, 3])


@pytest.mark.parametrize(
    ("model", "engine"), [*itertools.product(["defective", "club"], ["matrix", "threads"]), ("defective", "lists")]
)
@pytest.mark.usefixtures("heuristics")
def test_a_model_agrees_with_exhaustive_search(model, engine, monkeypatch):
    monkeypatch.setattr(problems, "_WIDEST_DISCONNECTED", 0 if engine == "lists" else 1024)
    monkeypatch.setattr(threads, "SLICE", 3 if engine == "threads" else 1000)
    monkeypatch.setattr(matrices, "_PANEL_ENTRIES", 30)
    rng = random.Random(model + engine)
    for _ in rounds(120):
        adjacent, k = random_case(rng, model)
        options = random_question(rng, len(adjacent))
        result = kp.find(as_graph(adjacent), k, model=model, threads=3 if engine == "threads" else 1, **options)
        assert_is_answer(result, groups_of(model, adjacent, k), 3 if model == "club" else max(3, k + 2), **options)


@pytest.mark.parametrize(("algorithm", "variant"), [("kplexs", 0), ("bnb", 0), *itertools.product(["memo"], range(4))])
@pytest.mark.usefixtures("heuristics")
def test_an_algorithm_agrees_with_exhaustive_search(algorithm, variant, monkeypatch):
    replace_parts(monkeypatch, variant=variant)
    monkeypatch.setattr(threads, "SLICE", 5)
    rng = random.Random(algorithm)
    for _ in rounds(150):
        adjacent, k = random_graph(rng, rng.randint(0, 13)), rng.randint(1, 5)
        result = kp.find(as_graph(adjacent), k, algorithm=algorithm, threads=rng.choice([1, 3]))
        assert (result.size, result.optimal) == (largest_plex(adjacent, k), True)
        assert is_plex(adjacent, result.members, k)


@pytest.mark.parametrize("algorithm", ["kplexs", "memo", "bnb"])
def test_algorithms_agree_on_wider_subproblems(algorithm):
    for n, density, k in [(60, 0.6, 3), (110, 0.4, 2)]:
        graph = kp.Graph.from_edges(samples.dense(n, density))
        assert kp.find(graph, k, algorithm=algorithm).size == kp.find(graph, k).size


@pytest.mark.parametrize(
    ("model", "k", "size"),
    [("defective", 1, 6), ("defective", 5, 7), ("defective", 10, 8), ("club", 2, 18), ("club", 3, 25), ("club", 4, 33)],
)
def test_known_optima(model, k, size):
    assert kp.find(nx.karate_club_graph(), k, model=model).size == size


@pytest.mark.usefixtures("heuristics")
def test_wide_and_sparse_cases():
    assert kp.find(nx.complete_multipartite_graph(*[2] * 70), 5, model="defective").size == 75
    assert kp.find(nx.grid_2d_graph(60, 60), 8, model="defective").size == 6  # 7 of 15 links
    assert kp.find(nx.hypercube_graph(7), 2, model="club").size == 8
    assert kp.find(nx.balanced_tree(9, 3), 4, model="club").size == 100  # around a child of the root


@pytest.mark.parametrize("model", sorted(MODELS))
def test_reduce_keeps_every_group_and_reaches_the_fixpoint(model):
    rng, shrunk = random.Random(model), 0
    for _ in range(100):
        adjacent, k = random_case(rng, model)
        groups = groups_of(model, adjacent, k)
        q = max(max(map(len, groups)) + rng.randint(-1, 1), 1)
        reduced = kp.reduce(as_graph(adjacent), k, min_size=q, model=model)
        left = nx.Graph(reduced.edges())
        left.add_nodes_from(reduced.nodes())
        shrunk += len(left) < len(adjacent)
        assert all(adjacent[v] & group <= set(left[v]) for group in groups if len(group) >= q for v in group)
        if model == "club":
            assert all(len(nx.single_source_shortest_path_length(left, v, k)) >= q for v in left)
        else:
            degree, shared = (q - k, q - 2 * k) if model == "plex" else (q - k - 1, q - k - 2)
            assert {v: set(left[v]) for v in left} == core_truss(adjacent, degree, shared)
    assert shrunk > 20


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "clan"}, "no model 'clan'"),
        ({"model": "club", "k": 0}, "at least 1"),
        ({"model": "club", "algorithm": "memo"}, "no `algorithm='memo'`"),
        ({"algorithm": "bnb", "top": 2}, "`top`"),
        ({"algorithm": "kplexs", "containing": 1}, "`containing`"),
    ],
)
def test_what_is_not_supported_is_refused(options, message):
    with pytest.raises(kp.InputError, match=message):
        kp.find(kp.Graph.from_edges([(1, 2)]), **{"k": 2} | options)


@pytest.mark.parametrize("algorithm", MODELS["plex"].algorithms)
@pytest.mark.usefixtures("heuristics")
def test_the_stack_holds_a_group_that_fills_its_workspace(algorithm):
    graph = nx.complete_graph(64)
    graph.remove_edges_from(samples.clique(range(3)))
    assert kp.find(graph, 2, algorithm=algorithm, min_size=60).size == 63


@pytest.mark.usefixtures("heuristics")
@pytest.mark.parametrize("options", [{}, {"min_size": 8}, {"containing": [0]}])
def test_two_far_cliques_are_one_defective_clique(options):
    """Each is tied to a torus by one edge. A long path makes the graph so large that the search runs on lists."""
    torus = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6, periodic=True), 8)
    edges = [*samples.clique(range(4)), *samples.clique(range(4, 8)), *torus.edges, (0, 8), (4, 29)]
    graph = kp.Graph.from_edges(edges + list(itertools.pairwise(range(10_000, 11_001))))
    result = kp.find(graph, 16, model="defective", threads=1, **options)
    assert (result.members, result.optimal) == (list(range(8)), True)
