"""The final check of a group against the input."""

import random
import tracemalloc

import exhaustive
import networkx as nx
import numpy as np
import pytest
from exhaustive import as_csr, from_csr, random_graph

import kplex_graphdb as kp
from kplex_graphdb.check import definitions, groups, induced, listing

PLAIN = {"plex": exhaustive.is_plex, "defective": exhaustive.is_defective_clique, "club": exhaustive.is_club}


def star(leaves):
    return kp.Graph.from_edges(np.column_stack([np.zeros(leaves, int), np.arange(1, leaves + 1)]))


@pytest.mark.parametrize("in_pieces", [False, True])
@pytest.mark.parametrize("model", sorted(PLAIN))
def test_it_accepts_the_groups_and_nothing_else(model, in_pieces, monkeypatch):
    if in_pieces:
        monkeypatch.setattr(induced, "_ARCS_AT_ONCE", 7)
        monkeypatch.setattr(induced, "_HUB_DEGREE", 1)
        monkeypatch.setattr(definitions, "_CENTRES", 1)
        monkeypatch.setattr(definitions, "_SOURCES_AT_ONCE", 3)
    rng, accepted = random.Random(model), 0
    for _ in range(600):
        adjacent, k = random_graph(rng, n := rng.randint(1, 20)), rng.randint(1, 5)
        members = sorted(rng.sample(range(n), rng.randint(1, n)))
        group = induced.induced(as_csr(adjacent), np.array(members))
        assert [{members[i] for i in row} for row in from_csr(group)] == [adjacent[v] & set(members) for v in members]
        assert induced.is_connected(group) == exhaustive.is_club(adjacent, members, n)
        accepted += (holds := definitions.DEFINITIONS[model](group, k))
        assert holds == PLAIN[model](adjacent, members, k)
    assert 100 < accepted < 500


@pytest.mark.parametrize("k", [6, 7, 14])
def test_a_club_without_a_centre(k):
    cube = as_csr(exhaustive.from_pairs(128, nx.convert_node_labels_to_integers(nx.hypercube_graph(7)).edges))
    assert definitions.is_club(cube, k) == (k >= 7)


@pytest.mark.parametrize("k", [2, 3])
def test_a_ball_is_cleared_from_its_centre_in_little_memory(k, monkeypatch):
    """The group is so large that a bit matrix of it would take 5 GB."""
    monkeypatch.setattr(definitions, "_reach_all", None)
    graph = kp.Graph.from_edges([(0, 1), *((leaf % (k - 1), leaf) for leaf in range(2, 200_000))])
    kp.find(star(3), k, model="club")  # so that the compiler's memory does not count
    tracemalloc.start()
    try:
        result = kp.find(graph, k, model="club")
        assert tracemalloc.get_traced_memory()[1] < 100 << 20
    finally:
        tracemalloc.stop()
    assert (result.size, result.optimal, result.groups[0].edges) == (200_000, True, 199_999)


def test_a_hubs_list_is_not_read_for_a_small_group(monkeypatch):
    read, neighbours = [], induced._neighbours
    monkeypatch.setattr(induced, "_neighbours", lambda *given: read.append(neighbours(*given)) or read[-1])
    assert groups.described(star(100_000)._inner, [7, 0, 9]).edges == 2
    assert sum(map(len, read)) == 2


@pytest.mark.parametrize("group", [[0, 1], [0, 1, 1], [1, 2, 3]])
def test_a_listed_group_that_is_small_or_repeats_a_member_or_is_too_loose_is_a_fault(group):
    check = listing.ListingCheck(star(3)._inner, 2, 3, np.arange(4))
    check(np.array([[0, 1, 2]]))
    with pytest.raises(kp.KPlexError, match="fault"):
        check(np.array([group]))
