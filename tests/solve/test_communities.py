"""Communities: what they promise on any graph, and that they find what was planted."""

import csv
import json
import random

import networkx as nx
import numpy as np
import pytest
import samples
from partitions import check, check_levels, has_small_core
from rounds import rounds

import kplex_graphdb as kp
from benchmarks.community_quality import best_match_f1
from benchmarks.planted import lfr
from kplex_graphdb.check.partition import check_nested, checked_cores
from kplex_graphdb.data import search_state
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.jobs.communities.question import CommunitiesQuestion
from kplex_graphdb.search.communities import cores, triangle_counts
from kplex_graphdb.search.communities.agreement import agreements_with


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


@pytest.mark.parametrize("greedy", [True, False])
def test_the_promises_hold_on_random_graphs(greedy, monkeypatch):
    """With the greedy search off for all but pairs, the search for short cycles must find every core."""
    if not greedy:
        grow = cores._grow_all
        monkeypatch.setattr(cores, "_grow_all", lambda *given: given[-1] == 2 and grow(*given))
    for seed in rounds(250):
        graph = random_graph(rng := random.Random(seed))
        nx.set_edge_attributes(graph, {edge: rng.choice([0, 1, 2.5, 1e6]) for edge in graph.edges}, "w")
        k, min_size = rng.choice([1, 2, 3, 3, 6]), rng.choice([None, None, 2, 3, 4, 7])
        options = {"resolution": rng.choice([0.2, 1, 1, 30]), "time_limit": rng.choice([None, None, 0])}
        options |= {"k": k, "min_size": min_size, "weight": rng.choice([None, "w"]), "levels": rng.random() < 0.5}
        left = graph.subgraph(check(graph, found := kp.find_communities(graph, **options), k, min_size))
        assert found.complete == (options["time_limit"] is None or not graph.edges)
        if min_size in (2, 3) or (min_size == 4 and k > 1):
            for component in (each for each in nx.connected_components(left) if len(each) < 16):
                assert not has_small_core(left.subgraph(component), k, min_size), seed
        if options["levels"]:
            check_levels(graph, found)
            level = rng.choice(found.levels)
            chosen = kp.find_communities(graph, **options | {"levels": False, "level": level["level"]})
            check(graph, chosen, k, min_size)
            assert [each.members for each in chosen.communities] == [each["members"] for each in level["communities"]]


def test_triangle_counts(monkeypatch):
    monkeypatch.setattr(triangle_counts, "_STEPS_AT_ONCE", 500)
    graph = nx.gnp_random_graph(90, 0.12, 1)
    csr = NamedGraph.from_edges(np.array(graph.edges)).adjacency
    arcs = [sorted((v, w)) for v in sorted(graph) for w in sorted(graph[v])]
    for steps, stride in ((500, 1), (7, 2)):
        monkeypatch.setattr(triangle_counts, "_STEPS_PER_EDGE", steps)
        expected = [stride * len(set(sorted(graph[v])[::stride]) & set(graph[w])) for v, w in arcs]
        assert triangle_counts.triangle_counts(csr, 2, lambda: False).tolist() == expected


def test_agreement_is_the_mean_f1_of_the_best_matches():
    first, second = np.array([0, 0, 0, 1, 1, 1], np.int32), np.array([1, 1, 0, 0, 0, 0], np.int32)
    of_first, of_second = (3 * 4 / 5 + 3 * 6 / 7) / 6, (2 * 4 / 5 + 4 * 6 / 7) / 6
    assert list(agreements_with(first, [first, second])) == pytest.approx([1, (of_first + of_second) / 2])


def test_the_check_catches_levels_that_are_not_nested():
    check_nested([np.array([1, 1, 2, 2, 0]), np.array([1, 2, 3, 3, 0])])
    for finer in ([1, 2, 2, 3, 0], [1, 1, 2, 2, 3]):
        with pytest.raises(kp.KPlexError, match="not nested"):
            check_nested([np.array([1, 1, 2, 2, 0]), np.array(finer)])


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
        checked_cores(graph, CommunitiesQuestion(min_size=3), np.array(core, np.int32), np.array(community, np.int32))


def as_sets(found):
    return [(each.name, set(each.members), [set(core.members) for core in each.cores]) for each in found.communities]


def test_the_answer_follows_from_the_graph_alone(monkeypatch):
    monkeypatch.setattr(cores, "_SEEDS_AT_ONCE", 50)
    for edges in (
        lfr(3000, 0.5)[0].tolist(),
        list(nx.ring_of_cliques(30, 4).edges),
        list(nx.grid_2d_graph(20, 20).edges),
    ):
        edges = [(str(u), str(v)) for u, v in edges]
        answers = []
        for threads in (1, 2, 7):
            random.Random(threads).shuffle(edges)
            found = kp.find_communities(kp.Graph.from_edges(edges), threads=threads, levels=True)
            answers.append(
                (as_sets(found), [[set(c["members"]) for c in each["communities"]] for each in found.levels])
            )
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


@pytest.mark.parametrize("sizes", [[30, 5, 5], [20, 20, 5, 5], [100, *[10] * 10]])
def test_small_cliques_stay_apart_beside_large_ones(sizes):
    graph = nx.disjoint_union_all(map(nx.complete_graph, sizes))
    graph.add_edges_from((end - 1, end) for end in np.cumsum(sizes[:-1]).tolist())
    assert [each.size for each in kp.find_communities(graph).communities] == sizes


def test_small_groups_stay_apart_and_broad_ones_whole():
    sizes = [500, 500, *[10] * 30]
    chances = np.full((32, 32), 0.002) + np.diag([0.04, 0.04, *[0.8] * 30])
    found = kp.find_communities(nx.stochastic_block_model(sizes, chances.tolist(), seed=0))
    known = [each.tolist() for each in np.split(np.arange(1300), np.cumsum(sizes[:-1]))]
    assert best_match_f1(labels(found, 1300), known) > 0.98


def test_isolated_pairs_do_not_change_the_scale():
    novel = nx.les_miserables_graph()
    found = kp.find_communities(nx.compose(novel, nx.Graph((v, -v) for v in range(1, 2000))))
    assert [each for each in as_sets(found) if len(each[1]) > 2] == as_sets(kp.find_communities(novel))
    assert not found.to_dict()["little_structure"]


def test_a_higher_resolution_gives_more_communities():
    graph = nx.les_miserables_graph()
    numbers = [len(kp.find_communities(graph, resolution=each).communities) for each in (0.1, 1, 5)]
    assert numbers[0] < numbers[1] < numbers[2]
    usual, *higher = (kp.find_communities(nx.karate_club_graph(), resolution=each) for each in (1, 5, 10, 1000))
    assert all(len(each.communities) > len(usual.communities) for each in higher)


@pytest.mark.parametrize(
    "graph", [nx.karate_club_graph(), nx.les_miserables_graph(), nx.powerlaw_cluster_graph(400, 3, 0.5, 0)]
)
def test_the_effective_number_follows_the_resolution_evenly(graph):
    numbers = []
    for resolution in np.sqrt(2) ** np.arange(-8, 16):
        sizes = np.array([each.size for each in kp.find_communities(graph, resolution=resolution).communities])
        numbers.append(sizes.sum() ** 2 / np.square(sizes).sum())
    factors = np.divide(numbers[1:], numbers[:-1])
    assert factors.min() >= 1 and factors.max() < 3.1 and numbers[-1] > 3 * numbers[0]


def school():
    """Four grades of four classes of 25."""
    chance = np.kron(np.eye(16), np.full((25, 25), 0.4)) + np.kron(np.eye(4), np.full((100, 100), 0.08)) + 0.005
    return nx.Graph(np.argwhere(np.triu(np.random.default_rng(0).random((400, 400)) < chance, 1)).tolist())


def test_levels_find_both_scales():
    found = kp.find_communities(graph := school(), levels=True)
    check_levels(graph, found)
    levels = [sorted(sorted(each["members"]) for each in level["communities"]) for level in found.levels]
    assert all(np.arange(400).reshape(-1, size).tolist() in levels for size in (25, 100))
    assert found.membership == kp.find_communities(graph).membership


def test_levels_in_the_command(kplex, tmp_path):
    file = samples.write_edges(tmp_path / "school.txt", school().edges)
    found = kp.find_communities(kp.read_graph(file), levels=True, level=1)
    assert json.loads(kplex("communities", file, "--levels", "--level", 1, "--json").stdout) == found.to_dict()
    assert "levels" not in json.loads(kplex("communities", file, "--json").stdout)
    rows = list(csv.DictReader(kplex("communities", file, "--levels", "--csv").stdout.splitlines()))
    for level in found.levels:
        ids = {str(v): str(each["id"]) for each in level["communities"] for v in each["members"]}
        assert {row["member"]: row[f"level{level['level']}"] for row in rows} == ids
    table = kplex("communities", file, "--levels").stdout
    assert all(level["communities"][0]["name"].split(" and ")[0] in table for level in found.levels)
    assert f"This is level 1 of {len(found.levels)}." in kplex("communities", file, "--level", 1).stdout
    assert f"only {len(found.levels)} levels" in kplex("communities", file, "--level", 6, status=2).stderr


def test_a_forest_is_divided_too():
    forest = nx.disjoint_union_all([nx.balanced_tree(3, 5), nx.star_graph(9), nx.path_graph(2), nx.empty_graph(1)])
    found = kp.find_communities(forest)
    assert check(forest, found) == [len(forest) - 1] and len(found.communities) > 5
    assert found.community(found.membership[0]) in found.communities
    with pytest.raises(kp.InputError, match="no community 0"):
        found.community(0)
    assert not kp.find_communities(forest, min_size=3).communities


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
    "options",
    [
        {"k": 0},
        {"min_size": 1},
        {"resolution": 0},
        {"resolution": float("nan")},
        {"resolution": "2"},
        {"level": 0},
        {"levels": 1},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(kp.InputError):
        kp.find_communities(nx.complete_graph(3), **options)


def test_the_command(kplex, tmp_path):
    edges = [*samples.clique("abcdef"), *samples.clique("xyz"), "fx", "ag", "ab", "pp"]
    file = samples.write_edges(tmp_path / "friends.txt", edges)
    found = kp.find_communities(kp.read_graph(file))
    assert json.loads(kplex("communities", file, "--json").stdout) == found.to_dict()
    assert [(each.size, each.conductance) for each in found.communities] == [(7, 0.142857), (3, 0.142857)]
    assert found.communities[0].name.startswith("a, ") and found.communities[0].name.endswith(" and 5 more")
    rows = kplex("communities", file, "--csv").stdout.splitlines()
    assert (rows[0], rows[7], len(rows)) == ("communityId,member,caption,inCore", "1,g,,false", 11)
    assert found.to_pandas().to_csv(index=False).lower().splitlines()[1:] == rows[1:]
    said = kplex("communities", file).stdout
    assert "2 communities hold 10 of the 11 nodes." in said and "not proved the largest" in said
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
