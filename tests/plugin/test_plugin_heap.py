"""The procedures stay within their shares of the heap. These servers end at their first OutOfMemoryError."""

import contextlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import servers
from neo4j.exceptions import Neo4jError
from servers import eventually

from kplex_graphdb.local_server.server import LocalServer

pytestmark = pytest.mark.slow


@contextlib.contextmanager
def server_with(heap, version, home):
    """Unlike the other test servers, it sets no limit on a transaction's memory."""
    jar = servers.required_plugin_jar()
    local = LocalServer(home, version, servers.lts_java() if version == servers.LTS_VERSION else None)
    try:
        setup = local.start(heap, {}, jar)
        server = servers.Server(setup.port, setup.password, local)
        with server.driver:
            yield server
    finally:
        if process := local.process():
            process.kill()


def repeat(neo, times, statement):
    neo.rows(f"UNWIND range(1, {times}) AS i CALL (i) {{ {statement} }} IN TRANSACTIONS OF 5000 ROWS")


def at_once(neo, clients, text):
    with ThreadPoolExecutor(clients) as pool:
        return set(pool.map(neo.value, [text] * clients))


def temporary_files(neo):
    """A file that is open but deleted shows only among the descriptors, which not every system lists."""
    links = []
    for descriptor in Path(f"/proc/{neo.local.process().pid}/fd").glob("*"):
        with contextlib.suppress(OSError):
            links.append(descriptor.readlink().name)
    return [name for name in links if name.startswith("kplex") and ".tmp" in name]


def test_twenty_calls_at_once_on_a_large_graph(version, tmp_path, monkeypatch):
    """With a server's usual collector, which needs contiguous regions for a large array."""
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", servers.JAVA_OPTIONS.replace("UseSerialGC", "UseG1GC"))
    with server_with("600m", version, tmp_path) as neo:
        repeat(neo, 599_997, "CREATE (:Person {name: 'person ' + i})")
        neo.rows("CREATE (a:Person {name: 'a'})-[:R]->(:Person {name: 'b'})-[:R]->(:Person {name: 'c'})-[:R]->(a)")
        assert at_once(neo, 20, "CALL kplex.find.stats({k: 1, key: 'name'}) YIELD size") == {3}
        assert neo.value("CALL kplex.find.write('core', {k: 1, key: 'name'}) YIELD size") == 3
        nested = "CALL kplex.enumerate.stream({k: 1}) YIELD nodes "
        nested += "CALL kplex.find.stream({k: 1, containing: nodes}) YIELD node "
        nested += "WITH node ORDER BY node.name RETURN reduce(all = '', name IN collect(node.name) | all + name)"
        assert at_once(neo, 6, nested) == {"abc"}


def test_large_answers_stay_off_the_heap(version, tmp_path):
    with server_with("256m", version, tmp_path) as neo:
        repeat(neo, 30_000, "CREATE (a:Ring)-[:R]->(:Ring)-[:R]->(:Ring)-[:R]->(a)")
        rings = "{k: 1, nodeLabels: 'Ring', top: 'all', minSize: 3}"
        with neo.driver.session(fetch_size=1) as session, session.begin_transaction() as tx:
            for _ in range(30):
                assert tx.run("CALL kplex.enumerate.stream({k: 1}) YIELD size").peek()["size"] == 3
            tx.run(f"CALL kplex.find.stream({rings}) YIELD rank").peek()
        ranks = f"CALL kplex.find.stream({rings}) YIELD rank, size RETURN [count(*), max(rank), max(size)]"
        assert neo.value(ranks) == [90_000, 30_000, 3]
        with pytest.raises(Neo4jError, match=r"Writing this run needs more .* fewer groups with 'top'"):
            neo.rows(f"CALL kplex.find.write('all', {rings})")
        some = "CALL kplex.find.write('some', {k: 1, nodeLabels: 'Ring', top: 3500}) YIELD groups"
        assert at_once(neo, 4, some) == {3500}
        assert at_once(neo, 10, "CALL kplex.query('members', {run: 'some'}) YIELD row RETURN count(*)") == {10_500}
        eventually(lambda: not temporary_files(neo))


def test_only_a_projection_that_cannot_fit_is_refused(version, tmp_path):
    with server_with("256m", version, tmp_path) as neo:
        neo.rows("CREATE (a:Few {id: -1})-[:R]->(:Few {id: -2})-[:R]->(:Few {id: -3})-[:R]->(a)")
        repeat(neo, 2_200_000, "CREATE ({id: i})")
        a_quarter = "(64 of 256|61 of 247)"  # the serial collector keeps a part of the heap for itself
        for _ in range(5):  # more often than there are turns
            with pytest.raises(
                Neo4jError, match=rf"projection needs more .* {a_quarter} MB.*heap.max_size.*nodeLabels"
            ):
                neo.rows("CALL kplex.find.stats({k: 1, key: 'id'})")
        assert neo.value("CALL kplex.find.stats({k: 1, key: 'id', nodeLabels: 'Few'}) YIELD size") == 3
        assert neo.value("CALL kplex.find.stats({k: 1}) YIELD nodeCount") == 2_200_003


def test_too_many_open_results_are_refused_and_then_released(version, tmp_path):
    with server_with("256m", version, tmp_path) as neo:
        neo.add([("a", "b"), ("b", "c"), ("c", "a")])
        find = "CALL kplex.find.stream({k: 1}) YIELD node RETURN node"
        with neo.driver.session(fetch_size=1) as session:
            tx = session.begin_transaction()
            with pytest.raises(Neo4jError, match="Too many kplex results are open"):
                [tx.run(find).peek() for _ in range(3000)]
        assert neo.value(f"UNWIND range(1, 3000) AS i CALL (i) {{ {find} LIMIT 1 }} RETURN count(*)") == 3000
