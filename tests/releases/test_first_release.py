"""This version beside release 0.1.0, which is installed from the repository's history."""

import json
import os

import programs
import pytest
import rings
import samples
import servers
import transcript
from installed import FIRST, installation
from stored import drop_run

import kplex_graphdb as kp
from kplex_graphdb.local_server.setup import LTS_VERSION

VIA = ["--label", "Account", "--key", "account", "--via", "Phone", "--via", "Address", "--max-via-degree", "20"]

pytestmark = pytest.mark.slow


@pytest.fixture
def released():
    return FIRST.env


@pytest.fixture
def released_jar():
    return FIRST.jar


@pytest.fixture
def old(kplex, released, neo, tmp_path):
    """The released command."""
    return lambda *arguments, **options: kplex(*arguments, cwd=tmp_path, env=neo.env | released, **options)


def test_its_commands_and_calls_on_files_give_the_same(released, tmp_path):
    transcripts = []
    for name, env in (("old", released), ("new", {})):
        (folder := tmp_path / name).mkdir()
        programs.prepare(folder)
        transcripts.append(transcript.record(programs.FIRST_ON_FILES, folder, os.environ | env))
    assert transcript.differences(*transcripts) == {}
    assert len(transcript.failures(transcripts[0])) == 15  # only the steps that are meant to fail
    assert transcripts[0]["kplex find friends.csv -k 1 --json"]["output"]["groups"][0]["members"] == programs.CLIQUE


@pytest.mark.neo4j
def test_an_upgrade_keeps_its_server_its_runs_and_its_answers(kplex, released, released_jar, tmp_path):
    """The release makes a server and fills it. Then the package is upgraded, and after that the jar."""
    with installation(kplex, tmp_path) as user:
        neo = user.start(released, "--memory", "1g", "--plugin", released_jar)
        programs.prepare(tmp_path, neo)
        before = neo.snapshot()
        whole = [*programs.FIRST_WRITING, *programs.FIRST_PROCEDURES, *programs.FIRST_READING]
        expected = user.run(whole, released)
        assert len(transcript.failures(expected)) == 15  # only the steps that are meant to fail
        assert len(expected["kplex runs list --json"]["output"]) == len(programs.FIRST_RUNS)
        assert user.imported_by_workers() == {released["PYTHONPATH"]}
        stored = neo.snapshot()
        user.stop(released)

        neo = user.start({})
        assert neo.snapshot() == stored
        read = user.run([*programs.FIRST_READING, *programs.FIRST_DROPPING])
        assert transcript.differences({step: expected[step] for step in programs.FIRST_READING}, read) == {}
        assert neo.snapshot() == before
        assert transcript.differences(expected, user.run(whole)) == {}
        assert released["PYTHONPATH"] not in user.imported_by_workers()

        neo = user.start({}, "--plugin", servers.plugin_jar())
        called = {step: expected[step] for step in programs.FIRST_PROCEDURES}
        assert transcript.differences(called, user.run(programs.FIRST_PROCEDURES)) == {}
        user.run(programs.FIRST_DROPPING, released)
        assert neo.snapshot() == before


def test_a_released_ring_has_no_evidence_and_says_so(old, kplex, neo, tmp_path):
    rings.create(neo, rings.story())
    old("find", *VIA, "-k", 2, "--top", "all", "--write", "old")
    assert "has no evidence" in kplex("query", "evidence", env=neo.env).stderr
    kplex("report", "-o", tmp_path / "old.html", env=neo.env)
    assert "has 6 members" in (tmp_path / "old.html").read_text()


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


@pytest.mark.neo4j
def test_the_released_jar_on_the_lts_server_works_with_this_worker(released_jar, tmp_path):
    with servers.local_server(LTS_VERSION, tmp_path, jar=released_jar) as neo, neo.connect() as db:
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
