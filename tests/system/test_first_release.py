"""This version beside the first release, which is taken from the repository's history."""

import io
import json
import subprocess
import sys
import tarfile

import pytest
import rings
import samples
import servers
from stored import drop_run

import kplex_graphdb as kp

RELEASE = "938ea03"
VIA = ["--label", "Account", "--key", "account", "--via", "Phone", "--via", "Address", "--max-via-degree", "20"]

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=servers.ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this copy of the project lacks its history, and so the commit {RELEASE}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder := tmp_path_factory.mktemp("release"), filter="data")
    return folder


@pytest.fixture
def old(kplex, release, neo):
    """The released command. Python looks in the working folder first."""
    where = [sys.executable, "-c", "import kplex_graphdb; print(kplex_graphdb.__file__)"]
    assert subprocess.check_output(where, cwd=release, text=True).startswith(str(release))
    return lambda *arguments, **options: kplex(*arguments, cwd=release, env=neo.env, **options)


def test_a_released_run_opens_whole(old, kplex, neo, tmp_path):
    rings.create(neo, [*rings.story(), {"account": "near", "Phone": "555-0100"}])
    before = neo.snapshot()
    old("find", *VIA, "-k", 2, "--top", "all", "--write", "old")
    for command in (["runs", "show", "old"], *(["query", name] for name in ("members", "fringe", "bridges"))):
        assert json.loads(kplex(*command, "--json", env=neo.env).stdout) == json.loads(old(*command, "--json").stdout)
    assert "has no evidence" in kplex("query", "evidence", env=neo.env).stderr
    kplex("report", "-o", tmp_path / "old.html", env=neo.env)
    assert "has 6 members" in (tmp_path / "old.html").read_text()
    kplex("runs", "drop", "old", env=neo.env)
    assert neo.snapshot() == before


def test_the_release_reads_and_drops_evidence_and_refuses_filters(old, kplex, neo, tmp_path):
    rings.create(neo, [row | {"year": 2024} for row in rings.story()])
    before = neo.snapshot()
    kplex("find", *VIA, "-k", 2, "--top", "all", "--write", "rings", env=neo.env)
    kplex("find", *VIA, "-k", 2, "--rel-where", "year > 2000", "--write", "recent", env=neo.env)
    stored = neo.snapshot()
    for command in (
        ["runs", "show", "recent"],
        ["runs", "drop", "recent"],
        ["query", "fringe", "--run", "recent"],
        ["report", "recent", "-o", tmp_path / "no.html"],
        ["find", *VIA, "-k", 1, "--write", "recent"],
    ):
        assert "'recent' is stored in format 2" in old(*command, status=2).stderr
    assert neo.snapshot() == stored
    assert len(json.loads(old("query", "members", "--run", "rings", "--json").stdout)) == 11
    old("runs", "drop", "rings")
    kplex("runs", "drop", "recent", env=neo.env)
    assert neo.snapshot() == before


def test_the_released_jar_works_with_this_worker(release, version, tmp_path):
    if not servers.plugin_jar():
        servers.lacking("Maven and a JDK, to build the plugin")
    plugin = release / "procedures/plugin"
    subprocess.run(["mvn", "-B", "-q", *servers.maven_repository(), "package"], cwd=plugin, check=True)
    with (
        servers.local_server(version, tmp_path, jar=next(plugin.glob("target/kplex*.jar"))) as neo,
        neo.connect() as db,
    ):
        neo.add(samples.clique("abcd") + samples.clique("xyz"))
        before = neo.snapshot()
        with pytest.raises(Exception, match="Unknown key 'mutual'"):
            neo.rows("CALL kplex.find.stats({k: 1, mutual: true})")
        around = "MATCH (n {name: 'x'}) CALL kplex.find.stream({k: 1, containing: n}) YIELD node RETURN count(node)"
        assert (neo.value(around), len(neo.rows("CALL kplex.enumerate.stream({k: 1})"))) == (3, 2)
        neo.rows("CALL kplex.find.write('jar', {k: 1, top: 2, key: 'name'})")
        assert [sorted(row["members"]) for row in db.query("summary")] == [list("abcd"), list("xyz")]
        db.write(kp.find(db.project(min_rels=1), 1), "filtered")
        with pytest.raises(Exception, match="'filtered' is stored in format 2"):
            neo.rows("CALL kplex.runs.drop('filtered')")
        neo.rows("CALL kplex.runs.drop('jar')")
        drop_run(db, "filtered")
        assert neo.snapshot() == before


def test_the_release_may_clear_an_unfinished_run_of_communities(old, kplex, neo):
    neo.add(samples.clique("abcd") + samples.clique("xyz"))
    before = neo.snapshot()
    kplex("communities", "--write", "social", "--write-property", "community", env=neo.env)
    assert "format 2" in old("runs", "drop", "social", status=2).stderr
    neo.rows("MATCH (run:KPlexRun) REMOVE run:KPlexRun SET run:KPlexStaged")
    old("find", "--label", "Person", "-k", 1, "--write", "core")
    assert neo.value("MATCH (c:KPlexCommunity) WHERE NOT (c)<-[:FOUND_COMMUNITY]-() RETURN count(c)") == 2
    kplex("runs", "drop", "core", env=neo.env)
    assert neo.snapshot() == before
