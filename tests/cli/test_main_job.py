import functools
import json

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
