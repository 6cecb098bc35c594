import itertools
import random
import threading

import networkx as nx
import pytest
import samples
from exhaustive import as_graph, is_plex, plexes, random_graph
from rounds import rounds
from workspaces import Placed

import kplex_graphdb as kp
from kplex_graphdb.check import listing as check_listing
from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.compiler.vector import missing
from kplex_graphdb.search.engine.workspace import pop, push
from kplex_graphdb.search.plex import listing


def maximal(groups, n):
    groups = set(groups)
    return [group for group in groups if not any(group | {v} in groups for v in set(range(n)) - group)]


@pytest.mark.parametrize("threads", [1, 3])
def test_agrees_with_exhaustive_search(threads, monkeypatch):
    monkeypatch.setattr("kplex_graphdb.parallel.threads.SLICE", 5)
    monkeypatch.setattr(check_listing, "_WIDEST_TABLE", 8)
    rng = random.Random(threads)
    for _ in rounds(250):
        adjacent, k, least = random_graph(rng, n := rng.randint(0, 12)), rng.randint(1, 5), rng.randint(1, 8)
        wanted = sorted(sorted(group) for group in maximal(plexes(adjacent, k), n) if len(group) >= least)
        assert sorted(kp.enumerate_plexes(as_graph(adjacent), k, min_size=least, threads=threads)) == wanted
        assert kp.count_plexes(as_graph(adjacent), k, min_size=least, threads=threads) == len(wanted)


@kernel
def _apply(g, context):
    S, C, X = pop(g, context)
    in_all = missing(g, S | C)
    forced = listing.in_every_maximal(g, C, (in_all > context.k) & (S | C))
    push(g, S, forced, listing.always_addable(g, context.k, S | C, X, in_all))


def test_the_rules_for_maximality():
    rng, fired = random.Random(0), [0, 0]
    for _ in rounds(400):
        adjacent, k = random_graph(rng, n := rng.randint(4, 10)), rng.randint(1, 4)
        placed = Placed(rng, 1, adjacent, [], range(n - 2), X=[n - 2, n - 1], k=k)
        _apply(placed.workspace, placed.context)
        _, forced, addable = placed.top_branch()
        fired = [fired[0] + bool(forced), fired[1] + bool(addable)]
        assert all(
            is_plex(adjacent, group | {v}, k)
            for group in plexes(adjacent, k, (), range(n - 2))
            for v in forced | addable
        )
    assert min(fired) > 25


@pytest.mark.parametrize(("n", "density"), [(100, 0.4), (400, 0.2)])
def test_cliques_agree_with_networkx(n, density):
    graph = nx.Graph(samples.dense(n, density).tolist())
    assert sorted(map(sorted, kp.enumerate_plexes(graph, 1))) == sorted(
        sorted(c) for c in nx.find_cliques(graph) if len(c) > 2
    )


@pytest.mark.parametrize(("k", "least", "count"), [(2, 3, 273), (2, 4, 114), (3, 4, 2685), (3, 5, 425)])
def test_known_counts(k, least, count):
    assert kp.count_plexes(nx.karate_club_graph(), k, min_size=least) == count


def test_it_is_lazy_and_leaves_no_thread():
    before = threading.active_count()
    groups = kp.enumerate_plexes(nx.complete_multipartite_graph(*[3] * 20), 1, threads=2)
    assert {len(group) for group in itertools.islice(groups, 100_000)} == {20}
    groups.close()
    assert threading.active_count() <= before


def test_a_cut_listing_says_so():
    graph = nx.complete_multipartite_graph(*[3] * 30)
    assert len(list(kp.enumerate_plexes(graph, 1, limit=5))) == 5
    with pytest.raises(kp.TimeLimitError):
        kp.count_plexes(graph, 1, time_limit=0.1)
    with pytest.raises(kp.TimeLimitError):
        list(kp.enumerate_plexes(graph, 1, time_limit=0.1))
