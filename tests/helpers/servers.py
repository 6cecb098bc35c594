"""Real Neo4j servers for the tests: the official container where this machine runs Docker, and else the local server.

KPLEX_TEST_SERVER=docker or KPLEX_TEST_SERVER=local forces either.
"""

import functools
import hashlib
import os
import re
import secrets
import shutil
import subprocess
import time
from contextlib import closing, contextmanager
from pathlib import Path

import neo4j
import psutil
import pytest
from filelock import FileLock

import kplex_graphdb as kp
from kplex_graphdb.local_server.server import LocalServer, responds_to_bolt
from kplex_graphdb.local_server.setup import DEFAULT_VERSION, HOST, LTS_VERSION, Setup
from kplex_graphdb.support import folders

ROOT = Path(__file__).parents[2]
VERSIONS = [DEFAULT_VERSION, LTS_VERSION]
# Every test runs under this tight limit, which the product promises to live with.
SETTINGS = {"db.memory.transaction.max": "16m"}
BOLT = "7687/tcp"
# These JVMs are short-lived. Optimising, verifying and a growing heap would take two thirds of their processor time.
JAVA_OPTIONS = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UnlockDiagnosticVMOptions "
    "-XX:-BytecodeVerificationRemote -XX:MetaspaceSize=256m -XX:InitialRAMPercentage=5 -XX:+UseSerialGC"
)


def lacking(what):
    """A missing tool skips a test on a developer's machine, and fails it in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def lts_java() -> Path:
    for java in filter(None, [shutil.which("java"), *Path("/usr/lib/jvm").glob("*/bin/java")]):
        if re.search(
            r'version "(17|21)[."]', subprocess.run([java, "-version"], capture_output=True, text=True).stderr
        ):
            return Path(java)
    return lacking("Java 17 or 21")


def maven_repository() -> list[str]:
    """Maven's own is in the account's home folder, whatever HOME says. Where that is read-only, the cache serves."""
    home = os.path.expanduser(f"~{psutil.Process().username()}")
    if any(os.access(folder, os.W_OK) for folder in (home, f"{home}/.m2")):
        return []
    return [f"-Dmaven.repo.local={folders.cache() / 'maven'}"]


@functools.cache
def plugin_jar() -> Path | None:
    """Built and linted once for each state of its sources; None without Maven and a JDK."""
    if not (shutil.which("mvn") and shutil.which("javac")):
        return None
    (target := ROOT / "procedures/plugin/target").mkdir(exist_ok=True)
    sources = (
        path for path in sorted((ROOT / "procedures").rglob("*")) if path.is_file() and target not in path.parents
    )
    digest = hashlib.sha256(b"".join(bytes(path) + path.read_bytes() for path in sources)).hexdigest()[:12]
    with FileLock(target / ".lock"):
        if not (jar := target / f"tested-{digest}.jar").exists():
            shutil.rmtree(target / "classes", ignore_errors=True)  # Maven would keep a statement that was deleted
            command = ["mvn", "-B", "-q", *maven_repository(), "verify"]
            build = subprocess.run(command, cwd=target.parent, capture_output=True, text=True)
            assert build.returncode == 0, build.stdout + build.stderr
            shutil.copy(target / "kplex-procedures.jar", jar)
    return jar


def required_plugin_jar() -> Path:
    return plugin_jar() or lacking("Maven and a JDK, to build the plugin")


@functools.cache
def uses_docker() -> bool:
    choice = os.environ.get("KPLEX_TEST_SERVER")
    assert choice in (None, "docker", "local"), "KPLEX_TEST_SERVER must be docker or local"
    return choice == "docker" if choice else engine_is_here()


def engine_is_here() -> bool:
    """Ports are published on the engine's loopback, which is out of reach from another machine or a container."""
    from docker.errors import DockerException
    from testcontainers.core import utils
    from testcontainers.core.docker_client import DockerClient

    if utils.inside_container():
        return False
    try:
        engine = DockerClient()
        with closing(engine.client):
            return engine.host() in ("localhost", HOST) and engine.client.info()["OSType"] == "linux"
    except (DockerException, OSError):
        return False


class Server:
    def __init__(self, port, password, local=None):
        self.port, self.local = port, local
        self.uri, self.auth = f"bolt://127.0.0.1:{port}", ("neo4j", password)
        self.env = {"NEO4J_URI": self.uri, "NEO4J_USERNAME": "neo4j", "NEO4J_PASSWORD": password}
        self.driver = self._new_driver()

    def _new_driver(self):
        return neo4j.GraphDatabase.driver(self.uri, auth=self.auth, notifications_min_severity="OFF")

    def connect(self):
        return kp.connect(self.uri, auth=self.auth)

    def rows(self, text, **parameters):
        with self.driver.session() as session:
            return session.run(text, parameters).data()

    def value(self, text, **parameters):
        [row] = self.rows(text, **parameters)
        [value] = row.values()
        return value

    def clear(self):
        for deletion in ("MATCH ()-[x]->()", "MATCH (x)"):
            while self.value(
                f"{deletion} WITH x LIMIT 20000 CALL (x) {{ DELETE x }} IN TRANSACTIONS OF 1000 ROWS RETURN count(*)"
            ):
                pass
        return self

    def add(self, pairs, label="Person", kind="KNOWS"):
        self.rows(
            f"UNWIND $pairs AS p MERGE (a:{label} {{name: p[0]}}) MERGE (b:{label} {{name: p[1]}}) "
            f"CREATE (a)-[:{kind}]->(b)",
            pairs=[list(pair) for pair in pairs],
        )

    def snapshot(self):
        nodes = self.rows("MATCH (n) RETURN elementId(n) AS id, labels(n) AS labels, properties(n) AS p ORDER BY id")
        links = self.rows("MATCH ()-[r]->() RETURN elementId(r) AS id, type(r) AS type, properties(r) AS p ORDER BY id")
        return nodes, links

    def crash_and_restart(self):
        self.driver.close()
        (process := self.local.process()).kill()
        psutil.wait_procs([process], timeout=10)
        self.local.start(settings=SETTINGS)
        self.driver = self._new_driver()


@contextmanager
def local_server(version, home, settings=SETTINGS, jar=None):
    """Starts a local server, with the plugin if that can be built."""
    local = LocalServer(home, version, lts_java() if version == LTS_VERSION else None)
    try:
        setup = local.start("1g", settings, jar or plugin_jar())
        yield (server := Server(setup.port, setup.password, local))
        server.driver.close()
    finally:
        if process := local.process():
            process.kill()


def container_for(version, password):
    """Not the library's Neo4jContainer, which publishes on every address and guesses at the host's."""
    from testcontainers.core.container import DockerContainer

    container = DockerContainer(f"neo4j:{version}").with_env("NEO4J_AUTH", f"neo4j/{password}")
    for key, value in (Setup(version).offline_settings() | SETTINGS).items():
        container.with_env("NEO4J_" + key.replace("_", "__").replace(".", "_"), value)
    container.ports[BOLT] = (HOST, None)  # with_bind_ports takes no address
    return container


def port_when_ready(container) -> int:
    deadline = time.monotonic() + 300
    while True:
        container.reload()
        if (published := container.ports.get(BOLT)) and responds_to_bolt(port := int(published[0]["HostPort"])):
            return port
        assert container.status in ("created", "running") and time.monotonic() < deadline, container.logs().decode()
        time.sleep(0.2)


@contextmanager
def container_server(version):
    with container_for(version, password := secrets.token_hex(16)) as container:
        yield (server := Server(port_when_ready(container.get_wrapped_container()), password))
        server.driver.close()
