import json
import subprocess
import sys

import networkx as nx
import pytest
import samples


@pytest.fixture
def path(tmp_path):
    return samples.write_edges(tmp_path / "path.txt", ["ab", "bc", "cd"])


def test_forms_of_output(kplex, path):
    groups = [list("abc"), list("bcd")]
    assert sorted(map(json.loads, kplex("enumerate", path, "-k", 2).stdout.splitlines())) == groups
    document = json.loads(kplex("enumerate", path, "-k", 2, "--json", "--limit", 2).stdout)
    assert (sorted(document["groups"]), document["count"], document["complete"]) == (groups, 2, True)
    assert json.loads(kplex("enumerate", path, "-k", 2, "--count", "--json").stdout) == {"count": 2, "complete": True}
    cut = kplex("enumerate", path, "-k", 2, "--limit", 1)
    assert (len(cut.stdout.splitlines()), "cut short" in cut.stderr) == (1, True)


def test_head_ends_it_quietly(kplex, tmp_path):
    file = samples.write_edges(tmp_path / "many.txt", nx.complete_multipartite_graph(*[3] * 20).edges)
    assert json.loads(kplex("enumerate", file, "-k", 1, "--count", "--json", "--limit", 9).stdout)["complete"] is False
    command = [sys.executable, "-m", "kplex_graphdb", "enumerate", file, "-k", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as listing:
        assert [len(json.loads(listing.stdout.readline())) for _ in range(5)] == [20] * 5
        listing.stdout.close()
        assert (listing.wait(60), listing.stderr.read()) == (0, b"")


def test_a_typed_name_finds_an_integer(kplex, neo):
    edges = "1 2\n2 3\n1 3\n3 4\n"
    assert json.loads(kplex("find", "-", "-k", 1, "--containing", 4, "--json", input=edges).stdout)["size"] == 2
    kplex("load", "-", input=edges, env=neo.env)
    assert "around 4 has 2 members" in kplex("find", "-k", 1, "--key", "id", "--containing", 4, env=neo.env).stdout
    kplex("enumerate", "-k", 1, "--min-size", 2, "--key", "id", "--write", "all", env=neo.env)
    stored = neo.value("MATCH (r:KPlexRun) RETURN r {.mode, .complete, .optimal, .groupCount}")
    assert stored == {"mode": "enumerate", "complete": True, "optimal": None, "groupCount": 2}
    assert "2 maximal 1-plexes" in kplex("runs", "show", "all", env=neo.env).stdout
