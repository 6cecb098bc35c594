"""The rules for cliques, against all the cliques of a random branch."""

import random

import networkx as nx
import pytest
from exhaustive import as_csr, pairs_of, random_graph
from workspaces import Placed

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.search.clique.branch import reduce
from kplex_graphdb.search.engine.colouring import branching_set
from kplex_graphdb.search.engine.workspace import pop, push
from kplex_graphdb.sparse import colouring


@kernel
def _apply(g, context, is_colouring):
    S, C, B = pop(g, context)
    if is_colouring:
        B = branching_set(g, context, g.rows, C, context.best)
    else:
        S, C = reduce(g, context, S, C)
    push(g, S, C, B)


def largest(adjacent, among):
    graph = nx.empty_graph(len(adjacent))
    graph.add_edges_from(pairs_of(adjacent))
    return nx.max_weight_clique(graph.subgraph(among), weight=None)[1]


def first_colours(adjacent, number):
    left = list(range(len(adjacent)))
    for _ in range(number):
        colour = set()
        for v in left:
            colour |= set() if adjacent[v] & colour else {v}
        left = [v for v in left if v not in colour]
    return set(range(len(adjacent))) - set(left)


@pytest.mark.parametrize("words", [1, 4])  # the two sizes of counter
def test_no_larger_clique_avoids_the_branching_set(words):
    rng, absorbed = random.Random(words), []
    for _ in range(400):
        adjacent = random_graph(rng, n := rng.randint(5, 32), rng.uniform(0.4, 0.9))
        best = max(largest(adjacent, range(n)) - rng.randint(0, 2), 0)
        placed = Placed(rng, words, adjacent, [], range(n), best=best)
        _apply(placed.workspace, placed.context, True)
        rest = set(range(n)) - placed.top_branch()[2]
        assert largest(adjacent, rest) <= best
        absorbed.append(len(rest - first_colours(adjacent, best)))
    assert sum(number >= 3 for number in absorbed) > 25, "the test must see conflicts that build on each other"


def test_more_than_64_colours():
    """Each ring of five has a largest clique of two, and needs three colours."""
    rings = 40
    adjacent = [{w for w in range(5 * rings) if w // 5 != v // 5 or (w - v) % 5 in (1, 4)} for v in range(5 * rings)]
    for best, is_closed in (2 * rings - 1, False), (3 * rings - 5, True):
        placed = Placed(random.Random(1), 4, adjacent, [], range(5 * rings), best=best)
        _apply(placed.workspace, placed.context, True)
        assert (not placed.top_branch()[2]) == is_closed


def test_reducing_keeps_a_largest_clique():
    rng, fired = random.Random(1), 0
    for _ in range(400):
        adjacent = random_graph(rng, n := rng.randint(3, 14), rng.uniform(0.5, 0.95))
        size = largest(adjacent, range(n))
        placed = Placed(rng, 1, adjacent, [], range(n), best=size - 1)
        _apply(placed.workspace, placed.context, False)
        S, C, _ = placed.top_branch()
        fired += len(C) < n
        assert all(S - {v} <= adjacent[v] for v in S | C) and len(S) + largest(adjacent, C) == size
    assert fired > 100


def test_a_colour_has_no_edge(monkeypatch):
    monkeypatch.setattr(colouring, "_MIN_DENSITY", 0)
    rng = random.Random(1)
    for _ in range(50):
        adjacent = random_graph(rng, rng.randint(1, 140))
        colours = colouring.independent_set_colouring(as_csr(adjacent))
        assert all(colours[u] != colours[v] for u, v in pairs_of(adjacent))
        assert set(colours) == set(range(colours.max() + 1))
