import json
import os
import pty
import re
import signal
import subprocess
import sys
import time

import pytest
import samples

from kplex_graphdb.local_server.setup import free_port

KPLEX = [sys.executable, "-m", "kplex_graphdb"]


@pytest.fixture
def tiny(tmp_path):
    return samples.write_edges(tmp_path / "tiny.txt", [*samples.clique("abc"), "cd", "bd", "db", "ee"])


def test_help_is_light():
    script = (
        "import sys, kplex_graphdb.cli as cli\nsys.argv = ['kplex', 'find', '--help']\n"
        "try: cli.main()\nfinally: print(sorted({'numba', 'graphblas', 'neo4j'} & set(sys.modules)))"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "Examples:" in output
    assert output.endswith("[]\n")


def test_for_people(kplex, tiny):
    output = kplex("find", tiny, "-k", 2).stdout
    assert "The largest 2-plex has 4 members. This is proved." in output
    assert ["a", "2", "d"] in [line.split() for line in output.splitlines()]
    assert "dropping 1 repeated or reversed link and 1 loop" in output


def test_no_group_is_an_answer(kplex, tiny):
    result = json.loads(kplex("find", tiny, "-k", 2, "--min-size", 5, "--json").stdout)
    assert [result[key] for key in ("size", "upper_bound", "optimal", "groups")] == [0, 0, True, []]


def test_warnings(kplex):
    assert "no links" in kplex("find", "-", "-k", 2, input="1 1\n2 2\n").stderr
    assert "--min-size 5" in kplex("find", "-", "-k", 3, input="1 2\n3 4\n").stderr


def test_names_cannot_steer_the_terminal(kplex):
    output = kplex("find", "-", "-k", 1, input="[bold]a:smile:,\x1b[2Jb\n").stdout
    assert "[bold]a:smile:" in output
    assert r"\x1b[2Jb" in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-k", 0], "k must be"),
        (["-k", "two"], "'-k'"),
        (["-k", 2, "--write", "core"], "kplex load"),
        (["-k", 2, "--report", "keep.csv"], "must end in .html"),
        (["-k", 2, "--containing", "A"], "Did you mean 'a'"),
        (["-k", 2, "--label", "Person"], "--label is for a graph in Neo4j"),
    ],
)
def test_bad_flags(kplex, tiny, arguments, message):
    done = kplex("find", tiny, *arguments, status=2)
    assert (message in done.stderr, done.stdout) == (True, "")


def test_an_unreadable_file(kplex, tmp_path):
    assert "No such file" in kplex("find", tmp_path / "absent.csv", "-k", 2, status=2).stderr
    assert "directory" in kplex("find", tmp_path, "-k", 2, status=2).stderr


def test_piped_input_without_a_dash_is_mentioned(kplex_process):
    assert "give - as the file" in kplex_process("find", "-k", 2, input="a b\n", status=1).stderr


def test_a_dead_address(kplex):
    assert "No answer" in kplex("find", "-k", 2, "--uri", f"bolt://127.0.0.1:{free_port()}", status=1).stderr


def interrupted(tmp_path, command, *options):
    """The JSON of a command that gets Ctrl-C in a terminal, once a hard search shows a first group."""
    file = samples.write_edges(tmp_path / "hard.txt", samples.too_hard())
    ours, theirs = pty.openpty()
    words, env = [*KPLEX, command, file, *options, "--json"], os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=theirs, env=env) as search:
        os.close(theirs)
        shown = b""
        while not re.search(rb"search[^\r\n]*best [1-9]", shown):
            shown += os.read(ours, 4096)
        time.sleep(0.2)
        search.send_signal(signal.SIGINT)
        result = json.loads(search.communicate(timeout=20)[0])
    os.close(ours)
    assert search.returncode == 130
    return result


@pytest.mark.subprocess
def test_ctrl_c_in_a_search_gives_the_best_group_so_far(tmp_path):
    result = interrupted(tmp_path, "find", "-k", "4")
    assert result["optimal"] is False
    assert 0 < result["size"] < result["upper_bound"]


@pytest.mark.subprocess
def test_ctrl_c_in_a_sweep_gives_the_results_so_far(tmp_path):
    swept = interrupted(tmp_path, "sweep", "--time-limit", "3000", "--report", tmp_path / "no.html")
    *proved, last = swept["results"]
    assert all(each["optimal"] for each in proved) and 0 < last["size"] <= last["upper_bound"]
    assert not (tmp_path / "no.html").exists()


def test_kernels_come_from_the_disk_cache(kplex_process, tmp_path):
    file = samples.write_edges(tmp_path / "johnson.txt", samples.johnson())
    kplex_process("find", file, "-k", 2)
    assert kplex_process("find", file, "-k", 2).stderr == ""
