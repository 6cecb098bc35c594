"""This version beside release 0.2.0. The quick tests use its transcript, second_release.json: never edit that file.

The slow tests install the release from the repository's history.
"""

import json
import os
from pathlib import Path

import networkx as nx
import programs
import pytest
import servers
import transcript
from installed import SECOND, installation
from neo4j.exceptions import Neo4jError

from kplex_graphdb.local_server.setup import LTS_VERSION

RELEASED = json.loads(Path(__file__).with_name("second_release.json").read_text(encoding="utf-8"))


def released(steps):
    return {step: RELEASED[step] for step in steps}


@pytest.mark.subprocess
def test_its_commands_and_calls_on_files_give_the_same(tmp_path):
    programs.prepare(tmp_path)
    now = transcript.record(programs.SECOND_ON_FILES, tmp_path, os.environ)
    assert transcript.differences(released(programs.SECOND_ON_FILES), now) == {}


def test_its_commands_calls_and_procedures_in_neo4j_give_the_same(local, tmp_path):
    """The order of rows and members follows the nodes' ids, which differ from one server to the next."""
    servers.required_plugin_jar()
    programs.prepare(tmp_path, local)
    now = transcript.record(programs.SECOND_IN_NEO4J, tmp_path, os.environ | local.env)
    assert transcript.differences(released(programs.SECOND_IN_NEO4J), now, in_order=False) == {}


@pytest.mark.slow
def test_the_transcript_on_files_is_the_releases_own(tmp_path):
    programs.prepare(tmp_path)
    then = transcript.record(programs.SECOND_ON_FILES, tmp_path, os.environ | SECOND.env)
    assert then == released(programs.SECOND_ON_FILES)


@pytest.mark.slow
@pytest.mark.neo4j
def test_an_upgrade_keeps_its_server_its_runs_and_its_jar(kplex, tmp_path):
    """The release makes a server and fills it. Then the package is upgraded, and the jar is not."""
    with installation(kplex, tmp_path) as user:
        neo = user.start(SECOND.env, "--memory", "1g", "--plugin", SECOND.jar)
        programs.prepare(tmp_path, neo)
        then = user.run(programs.SECOND_IN_NEO4J, SECOND.env)
        assert transcript.differences(released(programs.SECOND_IN_NEO4J), then, in_order=False) == {}
        user.run(programs.SECOND_DROPPING, SECOND.env)
        before = neo.snapshot()
        expected = user.run(whole := [*programs.SECOND_WRITING, *programs.SECOND_READING], SECOND.env)
        assert len(transcript.failures(expected)) == 4  # only the steps that are meant to fail
        assert user.imported_by_workers() == {SECOND.env["PYTHONPATH"]}
        stored, read = neo.snapshot(), {step: expected[step] for step in programs.SECOND_READING}
        user.stop(SECOND.env)

        neo = user.start({})
        assert neo.snapshot() == stored
        assert transcript.differences(read, user.run([*programs.SECOND_READING, *programs.SECOND_DROPPING])) == {}
        assert neo.snapshot() == before

        assert transcript.differences(expected, user.run(whole), in_order=False) == {}
        assert SECOND.env["PYTHONPATH"] not in user.imported_by_workers()
        by_the_release = user.run([*programs.SECOND_READING, *programs.SECOND_DROPPING], SECOND.env)
        assert transcript.differences(read, by_the_release, in_order=False) == {}
        assert neo.snapshot() == before


@pytest.mark.slow
def test_it_drops_a_weighted_run_and_leaves_levels_alone(kplex, local):
    local.add(nx.karate_club_graph().edges)
    before = local.snapshot()
    kplex("communities", "--levels", "--write", "levels", env=local.env)
    stored = local.snapshot()
    kplex("communities", "--weight-by-count", "--level", 1, "--write", "weighted", env=local.env)
    steps = [f"kplex runs {verb} {name} --json" for name in ("weighted", "levels") for verb in ("show", "drop")]
    then = transcript.record(steps, Path.cwd(), os.environ | local.env | SECOND.env)
    assert list(transcript.failures(then)) == steps[2:] and local.snapshot() == stored
    kplex("runs", "drop", "levels", env=local.env)
    assert local.snapshot() == before


@pytest.mark.slow
@pytest.mark.neo4j
def test_the_released_jar_on_the_lts_server_works_with_this_worker(tmp_path):
    with servers.local_server(LTS_VERSION, tmp_path, jar=SECOND.jar) as neo:
        programs.prepare(tmp_path, neo)
        now = transcript.record(programs.SECOND_IN_NEO4J, tmp_path, os.environ | neo.env)
        with pytest.raises(Neo4jError, match="Unknown key 'levels'"):
            neo.rows("CALL kplex.communities.write('levels', {levels: true})")
    assert transcript.differences(released(programs.SECOND_IN_NEO4J), now, in_order=False) == {}


@pytest.mark.parametrize("in_order", [True, False])
def test_the_comparison_allows_only_added_fields(in_order):
    old = {"size": 2, "members": ["a", "b"]}
    assert transcript.keeps(old, old | {"more": 1}, in_order)
    for change in ({"size": 3}, {"size": 2.0}, {"members": ["a"]}, {"members": ["a", "a"]}, {"members": list("abc")}):
        assert not transcript.keeps(old, old | change, in_order)
    assert not transcript.keeps(old, {"size": 2}, in_order)
    assert transcript.keeps(old, old | {"members": ["b", "a"]}, in_order) != in_order
