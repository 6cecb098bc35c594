"""This version beside release 0.2.0, whose transcript is in second_release.json. Never edit that file."""

import json
import os
from pathlib import Path

import programs
import pytest
import servers
import transcript

RELEASED = json.loads(Path(__file__).with_name("second_release.json").read_text(encoding="utf-8"))


def released(steps):
    return {step: RELEASED[step] for step in steps}


def test_its_commands_and_calls_on_files_give_the_same(tmp_path):
    programs.prepare(tmp_path)
    now = transcript.record(programs.SECOND_ON_FILES, tmp_path, os.environ)
    assert transcript.differences(released(programs.SECOND_ON_FILES), now) == {}


def test_its_commands_calls_and_procedures_in_neo4j_give_the_same(local, tmp_path):
    """The order of rows and members follows the nodes' ids, which differ from one server to the next."""
    if not servers.plugin_jar():
        servers.lacking("Maven and a JDK, to build the plugin")
    programs.prepare(tmp_path, local)
    now = transcript.record(programs.SECOND_IN_NEO4J, tmp_path, os.environ | local.env)
    assert transcript.differences(released(programs.SECOND_IN_NEO4J), now, in_order=False) == {}


@pytest.mark.parametrize("in_order", [True, False])
def test_the_comparison_allows_only_added_fields(in_order):
    old = {"size": 2, "members": ["a", "b"]}
    assert transcript.keeps(old, old | {"more": 1}, in_order)
    for change in ({"size": 3}, {"size": 2.0}, {"members": ["a"]}, {"members": ["a", "a"]}, {"members": list("abc")}):
        assert not transcript.keeps(old, old | change, in_order)
    assert not transcript.keeps(old, {"size": 2}, in_order)
    assert transcript.keeps(old, old | {"members": ["b", "a"]}, in_order) != in_order
