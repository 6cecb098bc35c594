"""Communities: what they promise on any graph, and that they find what was planted."""

import json
import random

import networkx as nx
import numpy as np
import pytest
import samples
from partitions import check, has_small_core
from rounds import rounds

import kplex_graphdb as kp
from benchmarks.community_quality import best_match_f1
from benchmarks.planted import lfr
from kplex_graphdb.check.partition import checked_cores
from kplex_graphdb.data import search_state
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.jobs.communities.question import CommunitiesQuestion
from kplex_graphdb.search.communities import cores
from kplex_graphdb.sparse import triangles


def random_graph(rng):
    n, seed = rng.randint(0, 40), rng.randrange(10**6)
    kinds = [
        lambda: nx.gnp_random_graph(n, rng.choice([0.03, 0.06, 0.15, 0.5, 0.9]), seed),
        lambda: nx.bipartite.random_graph(n // 2 + 1, n // 3 + 1, rng.choice([0.1, 0.4]), seed),
        lambda: nx.relaxed_caveman_graph(n // 6 + 1, rng.randint(3, 8), 0.2, seed),
        lambda: nx.random_regular_graph(3, 2 * (n // 2 + 2), seed),
        lambda: nx.grid_2d_graph(rng.randint(1, 5), n // 5 + 1),
    ]
    graph = nx.disjoint_union_all(rng.choice(kinds)() for _ in range(rng.randint(1, 3)))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


@pytest.mark.parametrize("tries", [cores._TRIES, "none"])
def test_the_promises_hold_on_random_graphs(tries, monkeypatch):
    """With the greedy search off, the search for short cycles must find every core."""
    if tries == "none":
        monkeypatch.setattr(cores, "_grow_all", lambda *_: None)
    for seed in rounds(250):
        graph = random_graph(rng := random.Random(seed))
        k, min_size = rng.choice([1, 2, 3, 3, 6]), rng.choice([2, 3, 3, 4, 7][tries == "none" :])
        options = {"resolution": rng.choice([0.2, 1, 1, 30]), "time_limit": rng.choice([None, None, 0])}
        found = kp.find_communities(graph, k=k, min_size=min_size, **options)
        left = graph.subgraph(check(graph, found, k, min_size))
        assert found.complete == (options["time_limit"] is None or not graph.edges)
        if min_size < 4 or (min_size == 4 and k > 1):
            for component in (each for each in nx.connected_components(left) if len(each) < 16):
                assert not has_small_core(left.subgraph(component), k, min_size), seed


@pytest.mark.parametrize("cells_per_step", [0, 32])
def test_triangle_counts(cells_per_step, monkeypatch):
    monkeypatch.setattr(triangles, "_CELLS_PER_STEP", cells_per_step)
    monkeypatch.setattr(triangles, "_PANEL_WORK", 500)
    graph = nx.gnp_random_graph(90, 0.12, 1)
    csr = NamedGraph.from_edges(np.array(graph.edges)).adjacency
    expected = [len(set(graph[v]) & set(graph[w])) for v in sorted(graph) for w in sorted(graph[v])]
    assert triangles.triangle_counts(csr, 2, lambda: False).tolist() == expected
    monkeypatch.setattr(triangles, "_STEPS_PER_EDGE", 7)
    sampled = [
        2 * len(set(graph[v]) & set(graph[w]) & set(range(0, 90, 2))) for v in sorted(graph) for w in sorted(graph[v])
    ]
    assert triangles.triangle_counts(csr, 2, lambda: False).tolist() == sampled


@pytest.mark.parametrize(
    ("core", "community", "said"),
    [
        ([1, 1, 0, 1], [1, 1, 1, 1], "not a 3-plex"),
        ([1, 1, 0, 0], [1, 1, 1, 1], "too small"),
        ([1, 1, 1, 0], [1, 1, 2, 2], "split"),
        ([1, 1, 1, 0], [1, 1, 1, 2], "without one"),
    ],
)
def test_the_check_catches_a_false_core(core, community, said):
    graph = NamedGraph.from_edges(np.array([(0, 1), (1, 2), (0, 2), (2, 3)])).adjacency
    with pytest.raises(kp.KPlexError, match=said):
        checked_cores(graph, CommunitiesQuestion(), np.array(core, np.int32), np.array(community, np.int32))


def as_sets(found):
    return [(each.name, set(each.members), [set(core.members) for core in each.cores]) for each in found.communities]


def test_the_answer_follows_from_the_graph_alone():
    for edges in (
        lfr(3000, 0.5)[0].tolist(),
        list(nx.ring_of_cliques(30, 4).edges),
        list(nx.grid_2d_graph(20, 20).edges),
    ):
        edges = [(str(u), str(v)) for u, v in edges]
        answers = []
        for threads in (1, 2, 7):
            random.Random(threads).shuffle(edges)
            answers.append(as_sets(kp.find_communities(kp.Graph.from_edges(edges), threads=threads)))
        assert answers == answers[:1] * 3


def labels(found, nodes):
    return np.array([found.membership[v] for v in range(nodes)])


@pytest.mark.parametrize("mixing", [0.1, 0.3, 0.5])
def test_planted_communities_are_found(mixing):
    edges, planted = lfr(3000, mixing)
    found = kp.find_communities(kp.Graph.from_edges(edges))
    known = [np.flatnonzero(planted == each).tolist() for each in np.unique(planted)]
    assert best_match_f1(labels(found, 3000), known) > 0.93
    assert not found.to_dict()["little_structure"]


def test_small_plain_communities_stay_apart_in_a_large_graph():
    """Modularity alone would join them in pairs or more."""
    assert [each.size for each in kp.find_communities(nx.ring_of_cliques(300, 5)).communities] == [5] * 300


def test_a_higher_resolution_gives_more_communities():
    graph = nx.les_miserables_graph()
    numbers = [len(kp.find_communities(graph, resolution=each).communities) for each in (0.1, 1, 5)]
    assert numbers[0] < numbers[1] < numbers[2]
    usual, *higher = (kp.find_communities(nx.karate_club_graph(), resolution=each) for each in (1, 5, 10, 1000))
    assert all(len(each.communities) > len(usual.communities) for each in higher)


def test_it_says_when_cores_are_too_rare(caplog):
    graph = nx.compose(nx.path_graph(300), nx.complete_graph(6))
    assert len(kp.find_communities(graph).communities) == 1
    assert "joined a community that has one" in caplog.text


@pytest.mark.parametrize(("nodes", "degree"), [(300, 30), (2000, 5), (2000, 12), (30000, 10)])
def test_a_random_graph_has_little_structure(nodes, degree):
    graph = kp.Graph.from_edges(np.random.default_rng(nodes).integers(nodes, size=(nodes * degree // 2, 2)))
    assert kp.find_communities(graph).to_dict()["little_structure"]


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph(), nx.grid_2d_graph(30, 30)])
def test_other_graphs_have_some(graph):
    assert not kp.find_communities(graph).to_dict()["little_structure"]


@pytest.mark.timeout(300)
def test_no_shape_stalls_it():
    n, triangle = len(rounds(200_000)), [(0, 1), (1, 2), (0, 2)]
    path, star = np.column_stack([np.arange(n), np.arange(1, n + 1)]), np.column_stack([np.zeros(n, int), np.arange(n)])
    for edges in (path, star, np.vstack([star, star + np.array([1, 0])])):
        for resolution in (1, 1e6):
            found = kp.find_communities(kp.Graph.from_edges(np.vstack([edges, triangle])), resolution=resolution)
            assert found.assigned == 1
    dense = np.argwhere(np.triu(np.random.default_rng(0).random((700, 700)) < 0.9, 1))
    assert kp.find_communities(kp.Graph.from_edges(dense), k=20).complete


@pytest.mark.parametrize(
    "options", [{"k": 0}, {"min_size": 1}, {"resolution": 0}, {"resolution": float("nan")}, {"resolution": "2"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(kp.InputError):
        kp.find_communities(nx.complete_graph(3), **options)


def test_the_command(kplex, tmp_path):
    edges = [*samples.clique("abcdef"), *samples.clique("xyz"), "fx", "ag", "ab", "pq"]
    file = samples.write_edges(tmp_path / "friends.txt", edges)
    found = kp.find_communities(kp.read_graph(file))
    assert json.loads(kplex("communities", file, "--json").stdout) == found.to_dict()
    assert [(each.size, each.conductance) for each in found.communities] == [(7, 0.111111), (3, 0.142857)]
    assert found.communities[0].name.startswith("a, ") and found.communities[0].name.endswith(" and 5 more")
    rows = kplex("communities", file, "--csv").stdout.splitlines()
    assert (rows[0], rows[7], len(rows)) == ("communityId,member,caption,inCore", "1,g,,false", 11)
    assert found.to_pandas().to_csv(index=False).lower().splitlines()[1:] == rows[1:]
    said = kplex("communities", file).stdout
    assert "2 communities hold 10 of the 12 nodes." in said and "not proved the largest" in said
    assert "No community was found" in kplex("communities", file, "--min-size", 9).stdout
    noise = samples.write_edges(tmp_path / "noise.txt", nx.gnm_random_graph(500, 3000, 1).edges)
    assert "little structure" in kplex("communities", noise).stdout
    assert "little structure" in kplex("communities", noise, "--csv").stderr
    assert "needs --write" in kplex("communities", "--write-property", "c", status=2).stderr


def test_the_random_graph_for_comparison_gets_no_time_of_its_own(monkeypatch):
    graph, now = NamedGraph.from_edges(samples.clique("abc")), [0]
    monkeypatch.setattr(search_state, "working_time", lambda: now[0])
    state = search_state.SearchState(CommunitiesQuestion(time_limit=10), graph)
    now[0] = 9
    trial = state.for_graph(graph)
    assert not trial.out_of_time()
    now[0] = 11
    assert trial.out_of_time()


def test_a_core_grows_into_the_dense_part_and_not_along_its_edge():
    """The clique's members have many other links, and 40 outsiders are each linked to half of it."""
    rng, graph = random.Random(0), nx.disjoint_union(nx.complete_graph(30), nx.gnp_random_graph(400, 0.02, 0))
    graph.add_edges_from((v, u) for v in range(30, 70) for u in rng.sample(range(30), 15))
    graph.add_edges_from((v, u) for v in range(30) for u in rng.sample(range(70, 430), 30))
    assert max(core.size for each in kp.find_communities(graph).communities for core in each.cores) == 30
