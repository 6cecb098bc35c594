import functools
import json
import os
import subprocess
import sys

import pytest
import samples


def test_load_find_write_show_drop(kplex, neo, tmp_path):
    run = functools.partial(kplex, env=neo.env)
    file = samples.write_edges(tmp_path / "johnson.edges", [(f"p{u}", f"p{v}") for u, v in samples.johnson()])
    names = ("--label", "Person", "--rel-type", "KNOWS")
    assert "Added 70 nodes and 1,855 relationships" in run("load", file, *names, "--key", "name").stdout
    before = neo.snapshot()
    assert "18 members. This is proved." in run("find", *names, "--show", "name", "-k", 3, "--write", "core").stdout
    members = neo.value("MATCH (m:KPlexMember) RETURN collect(m.name)")
    assert len(members) == 18
    [listed] = json.loads(run("runs", "list", "--json").stdout)
    assert (listed["name"], listed["size"], listed["k"]) == ("core", 18, 3)
    assert sorted(json.loads(run("runs", "show", "core", "--json").stdout)["groups"][0]["captions"]) == sorted(members)
    assert set(members) <= set(run("runs", "show", "core").stdout.split())
    assert "core" in run("runs", "list").stdout
    assert "Did you mean 'core'" in run("runs", "show", "cor", status=2).stderr
    run("runs", "drop", "core")
    assert neo.snapshot() == before


def test_mistakes_write_nothing(kplex, neo):
    neo.add(samples.clique("abc"))
    before, find = neo.snapshot(), ("find", "-k", 2, "--write", "core")
    wrong = kplex(*find, env=neo.env | {"NEO4J_PASSWORD": "not-the-password"}, status=1).stderr
    assert "refused the login" in wrong
    assert "not-the-password" not in wrong
    assert "Did you mean 'Person'" in kplex(*find, "--label", "Persons", env=neo.env, status=2).stderr
    assert "no database 'other'" in kplex(*find, "--database", "other", env=neo.env, status=2).stderr
    assert "run name" in kplex("find", "-k", 2, "--write", "", env=neo.env, status=2).stderr
    assert neo.snapshot() == before


def test_without_the_member_label(kplex, neo):
    neo.add(samples.clique("abc"))
    for command, flags, labelled in [
        ("find", [], 3),
        ("find", ["--no-member-label"], 0),
        ("enumerate", ["--no-member-label"], 0),
    ]:
        kplex(command, "-k", 1, "--write", "core", *flags, env=neo.env)
        assert neo.value("RETURN [COUNT { (:KPlexMember) }, COUNT { ()-[:IN_KPLEX]->() }]") == [labelled, 3]
    assert "needs --write" in kplex("find", "-k", 1, "--no-member-label", env=neo.env, status=2).stderr


def unheard(*arguments, env, output=None):
    """Run the command with its output on a closed pipe, or on a file."""
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "kplex_graphdb", *map(str, arguments)]
    with open(writing, "w") as pipe:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output or pipe, "stderr": pipe}
        return subprocess.run(command, env=os.environ | env, timeout=600, **streams).returncode


def test_a_closed_pipe_costs_only_the_printing(neo, tmp_path):
    file = tmp_path / "graph.csv"
    file.write_bytes("".join(f"{u}é,{v}é\n" for u, v in samples.clique("abc")).encode("cp1252"))  # which gets a note
    assert unheard("load", file, env=neo.env) == 0
    for name, flags in [("text", []), ("json", ["--json"])]:
        report = tmp_path / f"{name}.html"
        assert unheard("find", "-k", 1, "--write", name, "--report", report, *flags, env=neo.env) == 0
        assert "3 members" in report.read_text()
    assert unheard("enumerate", "-k", 1, "--write", "listed", env=neo.env) == 0
    assert unheard("find", "-k", 0, env=neo.env) == 2
    assert neo.value("MATCH (:KPlexRun)-[:FOUND]->(g) RETURN collect(g.size)") == [3, 3, 3]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a device that is always full")
def test_output_that_cannot_be_written_is_a_failure_after_the_work(neo):
    neo.add(samples.clique("abc"))
    with open("/dev/full", "w") as full:
        assert unheard("find", "-k", 1, "--write", "core", env=neo.env, output=full) == 1
    assert neo.value("MATCH (m:KPlexMember) RETURN count(m)") == 3
