"""The tests' way to a container: the real testcontainers library, against a stand-in for the Docker engine."""

import http.server
import json
import os
import re
import socketserver
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from kplex_graphdb.local_server.setup import DEFAULT_VERSION, LTS_VERSION

# The library reads its settings on import, so it runs in a process of its own, which can reach the stand-ins alone.
PRELUDE = """
import os, sys

def confine(event, arguments):
    if event == "socket.connect" and arguments[1] not in {allowed!r}:
        os._exit(9)

sys.addaudithook(confine)
sys.path.insert(0, {tests!r})
import servers, testcontainers.core.utils
testcontainers.core.utils.inside_container = lambda: {inside}
"""


class Bolt(socketserver.BaseRequestHandler):
    """As with Docker's proxy, the port is open before the server is ready."""

    def handle(self):
        self.request.recv(20)
        self.server.greetings += 1
        if self.server.greetings > 2:
            self.request.sendall(bytes([0, 0, 8, 5]))


class Api(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        engine, path = self.server, re.sub(r"^/v[\d.]+|\?.*", "", self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        engine.requests[self.command, path] = json.loads(body) if body else self.path
        status, answer = 200, {"ApiVersion": "1.47", "OSType": engine.system, "Id": "one"}
        if path == "/containers/one/json":
            ports = {"7687/tcp": [{"HostIp": "127.0.0.1", "HostPort": str(engine.bolt.server_address[1])}]}
            answer |= {
                "State": {"Status": engine.state},
                "Config": {"Tty": True},
                "NetworkSettings": {"Ports": ports if engine.state == "running" else {}},
            }
        elif path == "/containers/one/logs":
            answer = "A setting is wrong."
        elif path.startswith(("/images/", "/containers/create")) and ("POST", "/images/create") not in engine.requests:
            status, answer = 404, {"message": "No such image"}
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    do_POST = do_DELETE = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def engine():
    with (
        tempfile.TemporaryDirectory(prefix="kplex-") as folder,  # a socket's path must be short
        serving(socketserver.UnixStreamServer(f"{folder}/engine", Api)) as engine,
        serving(socketserver.TCPServer(("127.0.0.1", 0), Bolt)) as bolt,
    ):
        engine.requests, engine.state, engine.system, engine.bolt, bolt.greetings = {}, "running", "linux", bolt, 0
        yield engine


def run(engine, code, status=0, inside=False, **settings):
    allowed = [engine.server_address, engine.bolt.server_address]
    ambient = ("DOCKER_", "TC_", "TESTCONTAINERS_", "KPLEX_TEST_SERVER")
    env = {name: value for name, value in os.environ.items() if not name.startswith(ambient)}
    env |= {"DOCKER_HOST": f"unix://{engine.server_address}", "HOME": str(Path(engine.server_address).parent)}
    env |= {"TESTCONTAINERS_RYUK_DISABLED": os.environ["TESTCONTAINERS_RYUK_DISABLED"], **settings}
    prelude = PRELUDE.format(allowed=allowed, tests=str(Path(__file__).parents[1] / "helpers"), inside=inside)
    done = subprocess.run([sys.executable, "-c", prelude + code], env=env, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout.strip()


@pytest.mark.parametrize("release", [DEFAULT_VERSION, LTS_VERSION])
def test_a_container_from_its_pull_to_its_removal(engine, release):
    code = f"with servers.container_server({release!r}) as server: print(server.uri, server.auth[1])"
    uri, password = run(engine, code).split()
    created = engine.requests["POST", "/containers/create"]
    assert created["Image"] == f"neo4j:{release}"
    assert created["HostConfig"]["PortBindings"] == {"7687/tcp": [{"HostIp": "127.0.0.1", "HostPort": ""}]}
    assert not created["HostConfig"].get("PublishAllPorts")
    fleet = {"NEO4J_dbms_fleet__manager_enabled=false", "NEO4J_server_fleet__discovery_enabled=false"}
    assert set(created["Env"]) == {
        f"NEO4J_AUTH=neo4j/{password}",
        "NEO4J_dbms_usage__report_enabled=false",
        "NEO4J_db_memory_transaction_max=16m",
        *(fleet if release == DEFAULT_VERSION else ()),
    }
    assert (uri, engine.bolt.greetings) == (f"bolt://127.0.0.1:{engine.bolt.server_address[1]}", 3)
    assert "v=True" in engine.requests["DELETE", "/containers/one"]


def test_a_container_that_stops_shows_its_log(engine):
    engine.state = "exited"
    assert "A setting is wrong." in run(engine, f"with servers.container_server({LTS_VERSION!r}): pass", status=1)
    assert ("DELETE", "/containers/one") in engine.requests


def test_an_engine_is_used_only_where_its_loopback_is_ours(engine):
    code = "print(servers.uses_docker())"
    assert run(engine, code) == "True"
    assert run(engine, code, KPLEX_TEST_SERVER="local") == "False"
    assert run(engine, code, inside=True) == "False"
    assert run(engine, code, TESTCONTAINERS_HOST_OVERRIDE="elsewhere.invalid") == "False"
    engine.system = "windows"
    assert run(engine, code) == "False"
    os.unlink(engine.server_address)
    assert run(engine, code) == "False"
