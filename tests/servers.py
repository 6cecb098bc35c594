"""Real Neo4j servers for the tests."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import neo4j
import pytest

import kplex_graphdb as kp
from kplex_graphdb.local.server import LocalServer
from kplex_graphdb.local.setup import DEFAULT_VERSION, LTS_VERSION

VERSIONS = [DEFAULT_VERSION, LTS_VERSION]
# Every test runs under this tight limit, which the product promises to live with.
SETTINGS = {"db.memory.transaction.max": "16m"}


def lacking(what):
    """A missing tool skips a test on a developer's machine, and fails it in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")


def lts_java() -> Path:
    for java in filter(None, [shutil.which("java"), *Path("/usr/lib/jvm").glob("*/bin/java")]):
        if re.search(
            r'version "(17|21)[."]', subprocess.run([java, "-version"], capture_output=True, text=True).stderr
        ):
            return Path(java)
    return lacking("Java 17 or 21")


class Server:
    def __init__(self, uri, password, local):
        self.uri, self.auth, self.local = uri, ("neo4j", password), local
        self.is_default = local.setup().version == DEFAULT_VERSION
        self.env = {"NEO4J_URI": uri, "NEO4J_USERNAME": "neo4j", "NEO4J_PASSWORD": password}
        self.driver = neo4j.GraphDatabase.driver(uri, auth=self.auth, notifications_min_severity="OFF")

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
        self.rows("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 1000 ROWS")
        self.rows("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 1000 ROWS")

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


@contextmanager
def started(version, home):
    local = LocalServer(home, version, lts_java() if version == LTS_VERSION else None)
    try:
        setup = local.start("1g", SETTINGS)
        server = Server(setup.uri, setup.password, local)
        with server.driver:
            yield server
    finally:
        if process := local.process():
            process.kill()
