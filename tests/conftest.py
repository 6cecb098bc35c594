import functools
import hashlib
import itertools
import os
import re
import shutil
import signal
import sys
import tempfile
from pathlib import Path

import command
import pytest
import rounds
import servers
from algorithms import without_heuristics

from kplex_graphdb.compiler import cache
from kplex_graphdb.support import folders

for _name in [name for name in os.environ if name.startswith("NEO4J_")]:
    del os.environ[_name]
os.environ.setdefault("TESTCONTAINERS_RYUK_DISABLED", "true")  # its reaper would listen beyond loopback
os.environ["KPLEX_HOME"] = tempfile.mkdtemp(prefix="kplex-test-home-")  # never the developer's own server
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores Ctrl-C, and so would its children

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or else each process that a test starts compiles the package again
sys.dont_write_bytecode = False
os.environ.setdefault("JAVA_TOOL_OPTIONS", servers.JAVA_OPTIONS)


@functools.cache
def _hash_of_test_kernels():
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    with_kernels = (source for source in sources if re.search(rb"compiler\.(jit|vector)", source))
    return hashlib.sha256(b"".join(map(cache.code_of, with_kernels))).hexdigest()[:12]


# Kernels that tests define are cached too, so their code must be part of their key.
_plain_init = cache.KernelCache.__init__
cache.KernelCache.__init__ = lambda self, name: _plain_init(
    self, name if name.startswith("kplex_graphdb") else f"{name}-{_hash_of_test_kernels()}"
)


def pytest_configure(config):
    rounds.divisor = 5 if config.getoption("--quick") else 1


def pytest_unconfigure():
    shutil.rmtree(folders.home(), ignore_errors=True)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Marks tests by what they need. In a parallel run, all that share a server go to one process."""
    for item in items:
        if {"kplex_process", "browser"} & set(item.fixturenames) or item.path.parent.name == "system":
            item.add_marker(pytest.mark.subprocess)
        if "version" in item.fixturenames:
            item.add_marker(pytest.mark.neo4j)
            if (version := item.callspec.params["version"]) == servers.LTS_VERSION:
                item.add_marker(pytest.mark.lts)
            if {"server", "local_server"} & set(item.fixturenames):
                item.add_marker(pytest.mark.xdist_group(version))
        elif item.path.name in ("test_cluster.py", "test_html.py"):
            item.add_marker(pytest.mark.xdist_group(item.path.name))
    if not config.getoption("--every-server"):
        config.hook.pytest_deselected(items=list(filter(_is_slow_on_lts, items)))
        items[:] = itertools.filterfalse(_is_slow_on_lts, items)


def _is_slow_on_lts(item):
    return all(map(item.get_closest_marker, ("slow", "lts")))


def pytest_addoption(parser):
    parser.addoption("--every-server", action="store_true", help="run the slow tests on Neo4j 5.26 too")
    parser.addoption("--quick", action="store_true", help="try a fifth of the random cases")
    parser.addoption("--fuzz-rounds", type=int, default=300, help="damaged files to try for each format")
    parser.addoption("--differential-seconds", type=float, default=0, help="how long each differential test goes on")
    parser.addoption("--differential-seed", type=int, default=0, help="the first case of each differential test")


@pytest.fixture
def fuzz_rounds(request):
    return request.config.getoption("--fuzz-rounds")


@pytest.fixture(scope="session", params=servers.VERSIONS)
def version(request):
    return request.param


@pytest.fixture(scope="session")
def local_server(version, tmp_path_factory):
    with servers.local_server(version, tmp_path_factory.mktemp("neo4j")) as running:
        yield running


@pytest.fixture(scope="session")
def server(version, request):
    """A real Neo4j of each supported version."""
    if servers.uses_docker():
        with servers.container_server(version) as running:
            yield running
    else:
        yield request.getfixturevalue("local_server")


@pytest.fixture
def neo(server):
    """The server, emptied."""
    return server.clear()


@pytest.fixture
def local(local_server):
    """An empty server that is surely the local one, for tests that need its process or its plugin."""
    return local_server.clear()


@pytest.fixture
def db(neo):
    with neo.connect() as database:
        yield database


@pytest.fixture
def kplex():
    return command.by_a_call


@pytest.fixture
def kplex_process():
    """For what only a process of its own shows: its real streams, its start, or an empty cache."""
    return command.in_a_process


@pytest.fixture(params=["with heuristics", "search alone"])
def heuristics(request, monkeypatch):
    """The heuristics solve most small graphs, and would hide a fault in the search."""
    if request.param == "search alone":
        without_heuristics(monkeypatch)
