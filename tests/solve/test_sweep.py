"""`kplex sweep`."""

import dataclasses
import json
import random

import networkx as nx
import samples
from rounds import rounds

import kplex_graphdb as kp
from kplex_graphdb.api.graph import unwrap
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import Stop
from kplex_graphdb.jobs.find.search import Solver
from kplex_graphdb.jobs.sweep.question import SweepQuestion
from kplex_graphdb.jobs.sweep.result import suggestion
from kplex_graphdb.jobs.sweep.search import Sweeper


def test_each_k_gives_what_find_gives_until_groups_may_fall_apart(heuristics):
    for seed in rounds(25):
        graph = nx.gnp_random_graph(random.Random(seed).randint(1, 26), [0.2, 0.5, 0.8][seed % 3], seed)
        sizes = [kp.find(graph, k).size for k in range(1, 7)]
        connected = next((k - 1 for k, size in enumerate(sizes, 1) if size < 2 * k - 1), 6)
        swept = Sweeper(unwrap(graph), SweepQuestion(max_k=6)).solve()
        assert [(answer.size, answer.complete) for answer in swept.answers] == [
            (size, True) for size in sizes[:connected]
        ]
        assert 1 <= swept.as_json()["suggested_k"] <= connected


def test_it_suggests_the_k_at_which_the_group_appears(kplex, tmp_path):
    graph = nx.complete_graph(21)
    graph.remove_edges_from(edge for first in range(0, 21, 3) for edge in samples.clique(range(first, first + 3)))
    file = samples.write_edges(tmp_path / "graph.txt", [*graph.edges, (0, 30), (30, 31)])
    found = json.loads(kplex("sweep", file, "--max-k", 5, "--json", "--report", tmp_path / "out.html").stdout)
    assert (found["suggested_k"], [each["size"] for each in found["results"]]) == (3, [7, 14, 21, 21, 21])
    assert [each["shared_with_last"] for each in found["results"]][3:] == [21, 21]
    assert "from 14 to 21" in found["reason"] and found["reason"] in (tmp_path / "out.html").read_text()
    assert ["3", "21", "yes", "90%", "14"] in [line.split() for line in kplex("sweep", file).stdout.splitlines()]


def test_it_ends_at_its_time_limit(kplex, tmp_path):
    file = samples.write_edges(tmp_path / "hard.txt", samples.too_hard())
    results = json.loads(kplex("sweep", file, "--time-limit", 2, "--json").stdout)["results"]
    assert not results[-1]["optimal"]
    assert [each["size"] for each in results] == sorted(each["size"] for each in results)
    assert len(json.loads(kplex("sweep", file, "--time-limit", 0, "--json").stdout)["results"]) == 1
    assert json.loads(kplex("sweep", "-", "--json", input="").stdout)["results"] == []


def test_an_unproved_size_is_no_reason_against_a_higher_k():
    graph = unwrap(kp.Graph.from_edges(samples.too_hard()))
    unproved = [Solver(graph, Question(k=k, time_limit=0)).solve() for k in (1, 2)]
    assert "a higher k may be better" in suggestion(unproved)[1]
    assert "add too few members" in suggestion([dataclasses.replace(unproved[0], stop=Stop.FINISHED)] * 2)[1]
