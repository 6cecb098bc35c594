"""The local server, through its commands."""

import functools
import hashlib
import http.server
import json
import re
import socket
import stat
import subprocess
import sys
import threading

import psutil
import pytest

import kplex_graphdb as kp
from kplex_graphdb.local_server import jars
from kplex_graphdb.local_server.server import LocalServer


def test_the_server_keeps_to_itself(local):
    server = local
    sockets = [c for c in server.local.process().net_connections() if not c.raddr]
    assert [(c.laddr.ip.removeprefix("::ffff:"), c.laddr.port) for c in sockets] == [
        ("127.0.0.1", server.local.setup().port)
    ]
    reaching_out = server.rows(
        "SHOW SETTINGS YIELD name, value "
        "WHERE name =~ '.*(usage_report|fleet_manager|fleet_discovery).enabled' RETURN value"
    )
    assert {row["value"] for row in reaching_out} == {"false"}
    assert stat.S_IMODE((server.local.home / "server.json").stat().st_mode) == 0o600
    assert server.auth[1] not in " ".join(server.local.process().cmdline())


@pytest.mark.neo4j
@pytest.mark.slow
def test_a_life_of_the_local_server(kplex, tmp_path):
    home = tmp_path / "a hóme with spaces"
    local = functools.partial(kplex, env={"KPLEX_HOME": str(home)}, cwd=tmp_path)
    count = ("db", "cypher", "--json", "MATCH (m:KPlexMember) RETURN count(m) AS n")
    try:
        assert "kplex db start" in local("db", "env", status=1).stderr
        demo = kplex("demo", env={"KPLEX_HOME": str(home), "NEO4J_URI": "bolt://127.0.0.1:1"}, cwd=tmp_path).stdout
        assert "3-plex around Valjean has 9 members. This is proved." in demo
        before, after = re.search(r"heuristic +numba +\d+ +(\d+).*\n +truss +graphblas +\d+ +(\d+)", demo).groups()
        assert int(after) < int(before)
        assert re.search(r"Pulled.*Branches searched: [1-9].*search +numba.*Stored", demo, re.DOTALL)
        assert "Javert" in (tmp_path / "kplex-demo.html").read_text()
        settings = local("db", "env").stdout
        assert json.loads(local("find", "-k", "2", "--json").stdout)["size"] == 10
        assert "db stop" in local("db", "start", "--memory", "600m", status=1).stderr
        assert "Neo4j refused" in local("db", "cypher", "RETRUN 1", status=2).stderr

        crashed = LocalServer(home).process()
        crashed.kill()
        psutil.wait_procs([crashed], timeout=5)
        assert json.loads(local("db", "status", "--json").stdout)["running"] is False
        assert json.loads(local("db", "start", "--memory", "600m", "--json").stdout)["memory"] == "600m"
        assert local("db", "env").stdout == settings
        assert json.loads(local(*count).stdout) == [{"n": 9}]
        assert "has stopped" in local("db", "stop").stdout
        assert LocalServer(home).process() is None

        (home / "server.json").write_text("{")
        assert "Delete it" in local("db", "start", status=1).stderr
        (home / "server.json").unlink()
        local("db", "start")
        assert json.loads(local(*count).stdout) == [{"n": 9}]

        (crashed := LocalServer(home).process()).kill()
        psutil.wait_procs([crashed], timeout=5)
        with socket.socket() as squatter:
            squatter.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            squatter.bind(("127.0.0.1", LocalServer(home).setup().port))
            squatter.listen()
            assert "is taken" in local("db", "start").stderr
    finally:
        if process := LocalServer(home).process():
            process.kill()


def test_other_processes_are_never_signalled(tmp_path):
    arguments = ["org.neo4j.server.Neo4jCommunity", f"--home-dir={tmp_path}/other/neo4j"]
    with subprocess.Popen([sys.executable, "-c", "input()", *arguments], stdin=subprocess.PIPE) as stranger:
        assert LocalServer(tmp_path).stop() is False
        assert stranger.poll() is None
        stranger.kill()


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A Maven repository on loopback, with one jar in it."""
    jar = tmp_path / "mirror/org/example/thing/1/thing-1.jar"
    jar.parent.mkdir(parents=True)
    jar.write_bytes(b"a jar")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "mirror")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as web:
        threading.Thread(target=web.serve_forever, daemon=True).start()
        monkeypatch.setenv("KPLEX_MAVEN_MIRROR", f"http://127.0.0.1:{web.server_port}")
        yield jar
        web.shutdown()


def test_downloads_are_checked_and_mended(mirror, tmp_path):
    pins = [jars.Pin(hashlib.sha256(b"a jar").hexdigest(), "org.example:thing:1")]
    [path] = jars.fetch(pins, tmp_path / "cache")
    path.write_bytes(b"a j")
    assert jars.fetch(pins, tmp_path / "cache")[0].read_bytes() == b"a jar"
    path.unlink()
    mirror.write_bytes(b"another jar")
    with pytest.raises(kp.DatabaseError, match="checksum"):
        jars.fetch(pins, tmp_path / "cache")
    assert not path.exists()


def test_a_format_1_setup_still_opens(tmp_path):
    (tmp_path / "server.json").write_text(
        '{"format": 1, "version": "2026.08.1", "port": 7001, "password": "secret", "memory": null}'
    )
    setup = LocalServer(tmp_path).setup()
    assert (setup.uri, setup.password, len(jars.pins(setup.version))) == ("bolt://127.0.0.1:7001", "secret", 225)
