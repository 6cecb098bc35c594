"""All that can be checked of the images without a Docker engine, and the stack itself where there is one."""

import os
import re
import secrets
import subprocess
import sys
from pathlib import Path

import neo4j
import pytest
import samples
import servers
from servers import ROOT

from kplex_graphdb.local_server.setup import DEFAULT_VERSION, Setup

DOCKER, TOOLS = ROOT / "docker", Path(sys.executable).parent


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="hadolint is installed on Linux only")
def test_the_files_are_valid():
    run(TOOLS / "hadolint", *DOCKER.glob("*.Dockerfile"))
    run(TOOLS / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", DOCKER / "compose.yaml")
    compose = (DOCKER / "compose.yaml").read_text()
    assert set(re.findall(r'"([\d.]*):?\d{4}:\d{4}"', compose)) == {"127.0.0.1"}
    assert set(re.findall(r"\$\{NEO4J_PASSWORD(..)", compose)) == {":?"}
    assert f"FROM neo4j:{DEFAULT_VERSION}-" in (DOCKER / "neo4j.Dockerfile").read_text()


@pytest.mark.slow
@pytest.mark.neo4j
def test_the_images_steps_run_natively(tmp_path, monkeypatch):
    """The server starts before its worker is installed, which also shows what a missing worker gives."""
    if not servers.plugin_jar():
        servers.lacking("Maven and a JDK, to build the plugin")
    found = re.findall(r"NEO4J_(\w+)=(\w+)", (DOCKER / "neo4j.Dockerfile").read_text())
    settings = {name.replace("_", ".").replace("..", "_"): value for name, value in found}
    assert settings == Setup().keeping_to_itself()
    monkeypatch.setenv("KPLEX_PYTHON", str(tmp_path / "kplex/bin/python"))
    with servers.local_server(DEFAULT_VERSION, tmp_path / "home", settings) as server:
        server.add(samples.clique("abc"))
        with pytest.raises(neo4j.exceptions.Neo4jError, match=r"could not start.*KPLEX_PYTHON"):
            server.rows("CALL kplex.find.stats({k: 1})")
        run(
            "sh",
            DOCKER / "install.sh",
            ROOT,
            tmp_path / "kplex",
            env=os.environ | {"PATH": f"{TOOLS}:{os.environ['PATH']}"},
        )
        run(
            "sh",
            DOCKER / "healthcheck.sh",
            env=os.environ | {"NEO4J_AUTH": "/".join(server.auth), "KPLEX_HEALTH_URI": server.uri},
        )
        assert server.value("CALL kplex.find.write('core', {k: 1, key: 'name'}) YIELD size") == 3
        members = run(tmp_path / "kplex/bin/kplex", "query", "members", env=os.environ | server.env, cwd=tmp_path)
        assert set("abc") <= set(members.split())


@pytest.mark.slow
def test_the_compose_stack():
    if not servers.uses_docker():
        pytest.skip("this test needs a Docker engine")
    compose = ("docker", "compose", "-p", "kplex-test", "-f", DOCKER / "compose.yaml")
    env = os.environ | {"NEO4J_PASSWORD": secrets.token_hex(16)}
    try:
        run(*compose, "up", "--wait", "--build", env=env)
        run(*compose, "run", "--rm", "-T", "kplex", "load", "-", input="a b\nb c\nc a\n", env=env)
        with neo4j.GraphDatabase.driver("bolt://127.0.0.1:7687", auth=("neo4j", env["NEO4J_PASSWORD"])) as driver:
            assert driver.execute_query("CALL kplex.find.stats({k: 1})").records[0]["size"] == 3
    finally:
        run(*compose, "down", "--volumes", env=env)
