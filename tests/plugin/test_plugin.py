"""The kplex.* procedures, in real servers."""

import contextlib
import time
from concurrent.futures import ThreadPoolExecutor

import neo4j
import networkx as nx
import psutil
import pytest
import samples
import servers
from neo4j.exceptions import Neo4jError
from servers import eventually
from stored import drop_run, load

import kplex_graphdb as kp
from kplex_graphdb.store.read_run import read_run

PEOPLE = "nodeLabels: ['Person'], relationshipTypes: ['KNOWS']"


@pytest.fixture
def neo(local):
    servers.required_plugin_jar()
    return local


def fill(db, edges):
    load(db, kp.Graph.from_edges(edges), "Person", "KNOWS", "name")
    return db.project(node_labels="Person", relationship_types="KNOWS", key="name")


def workers(neo):
    alive = []
    for child in neo.local.process().children():
        with contextlib.suppress(psutil.Error):
            alive += [child] if "kplex_graphdb.pipe" in child.cmdline() else []
    return alive


def without_workers(neo):
    for worker in workers(neo):
        worker.kill()
    eventually(lambda: not workers(neo))
    time.sleep(0.2)  # for the server to notice


def test_the_procedures_agree_with_python(neo, db):
    graph = fill(db, nx.les_miserables_graph().edges)
    neo.add([("Cosette", "Gavroche")], kind="OWES")
    for config, options in [
        ("k: 3", {"k": 3}),
        ("k: 2, model: 'club'", {"k": 2, "model": "club"}),
        ("k: 1, minSize: 50", {"k": 1, "min_size": 50}),
    ]:
        size = kp.find(graph, **options).size
        [stats] = neo.rows(f"CALL kplex.find.stats({{{PEOPLE}, {config}, timeLimit: 100, concurrency: 1}})")
        assert [stats[name] for name in ("size", "optimal", "upperBound", "nodeCount", "relationshipCount")] == [
            size,
            True,
            size,
            77,
            254,
        ]
        assert (
            neo.value(f"CALL kplex.find.stream({{{PEOPLE}, {config}}}) YIELD node RETURN count(DISTINCT node)") == size
        )
    around = neo.value(
        f"MATCH (n {{name: 'Cosette'}}) CALL kplex.find.stream({{{PEOPLE}, k: 2, containing: [n]}}) "
        "YIELD node RETURN collect(node.name)"
    )
    assert ("Cosette" in around, len(around)) == (True, kp.find(graph, 2, containing="Cosette").size)
    listed = neo.value(
        f"CALL kplex.enumerate.stream({{{PEOPLE}, k: 2, minSize: 5}}) YIELD nodes RETURN collect([n IN nodes | n.name])"
    )
    assert sorted(map(sorted, listed)) == sorted(map(sorted, kp.enumerate_plexes(graph, 2, min_size=5)))


def comparable(run):
    groups = [
        (group, sorted((m["member"], m["innerDegree"], m["anchor"], len(m["missing"])) for m in members))
        for group, members, _ in run.groups
    ]
    varying = ("name", "createdAt", "computeMillis", "stages")
    return {key: value for key, value in run.properties.items() if key not in varying}, groups


def test_each_side_reads_and_drops_the_others_runs(neo, db):
    graph = fill(db, samples.clique("abcdef")[:-1] + samples.clique("axyz"))
    before = neo.snapshot()
    db.write(kp.find(graph, 2, top=10, containing="a", min_size=4), "python")
    write = f"MATCH (a {{name: 'a'}}) CALL kplex.find.write('java', {{{PEOPLE}, "
    write += "key: 'name', k: 2, top: 10, containing: a, minSize: 4})"
    for _ in range(2):
        assert neo.rows(f"{write} YIELD size, optimal, groups RETURN size, optimal, groups") == [
            {"size": 6, "optimal": True, "groups": 2}
        ]
    assert comparable(read_run(db._connection, "java")) == comparable(read_run(db._connection, "python"))
    for name in ("members", "overlap", "fringe", "bridges", "summary"):
        assert neo.value(
            "CALL kplex.query($name, {run: 'python'}) YIELD row RETURN collect(row)", name=name
        ) == db.query(name, run="python")
    assert (
        neo.value(
            "MATCH (a {name: 'a'}) CALL kplex.query('of-node', {run: 'java', node: a}) YIELD row RETURN count(row)"
        )
        == 2
    )
    neo.rows("CALL kplex.runs.drop('python')")
    drop_run(db, "java")
    assert neo.snapshot() == before


def test_a_list_of_dates_can_be_shown(neo, db):
    neo.add(samples.clique("abc"))
    neo.rows("MATCH (n) SET n.days = [date('2024-03-01'), date('2024-03-02')]")
    neo.rows("CALL kplex.find.write('dates', {k: 1, key: 'name', show: 'days'})")
    assert [row["member"] for row in db.query("members")] == list("abc")


def test_it_works_in_the_callers_transaction(neo):
    with neo.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CREATE (a:Person)-[:KNOWS]->(:Person)-[:KNOWS]->(:Person)-[:KNOWS]->(a)")
        assert tx.run("CALL kplex.find.write('core', {k: 1})").single()["size"] == 3
        tx.rollback()
    assert neo.snapshot() == ([], [])


@pytest.mark.parametrize("constraint", ["kept", "dropped"])
def test_many_callers_share_few_workers(neo, db, constraint):
    db.write(kp.find(fill(db, samples.clique("abcd")), 1), "core")
    if constraint == "dropped":
        neo.rows("DROP CONSTRAINT kplex_run_name")
    with ThreadPoolExecutor(7) as pool:
        assert list(pool.map(neo.value, ["CALL kplex.find.write('core', {k: 1}) YIELD size"] * 7)) == [4] * 7
    assert neo.value("RETURN [COUNT { (:KPlexRun) }, COUNT { (:KPlex) }]") == [1, 1]
    warm = workers(neo)
    assert 1 <= len(warm) <= 4
    neo.rows("CALL kplex.find.stats({k: 1})")
    assert workers(neo) == warm


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("find.stats({k: 2, minsize: 3})", "Unknown key 'minsize'"),
        ("find.stats({k: 2, other: 1})", "Unknown key 'other'"),
        ("find.stats({k: 0, nodeLabels: ['Persn']})", "'k' must be"),  # before the graph is read
        ("find.stats({k: '2'})", "'k' must be a whole number"),
        ("find.stats({})", "'k' is required"),
        ("find.stats({k: 2, minSize: 0})", "'minSize' must be"),
        ("find.stats({k: 2, containing: ['a']})", "'containing' must be a list of nodes"),
        ("find.stats({k: 2, nodeLabels: ['Persn']})", "no label 'Persn'"),
        ("find.stats({k: 2, key: 'age'})", "The key 'age' of the node"),
        ("find.write('core', {k: 2, memberLabel: 'no'})", "'memberLabel' must be true or false"),
        ("find.stats({k: 2, memberLabel: false})", "Unknown key 'memberLabel'"),
        ("enumerate.stream({k: 2, top: 3})", "Unknown key 'top'"),
        ("find.write('newer', {k: 2})", "format 4"),
        ("find.stats({k: 2, timeLimit: date()})", "'timeLimit' must be a number"),
        ("find.stats({k: 2, nodeLabels: [1]})", "label for 'nodeLabels' must be text"),
        ("find.stats({k: 2, query: null})", "Unknown key 'query'"),
        ("enumerate.stream({k: 2, key: 'name'})", "Unknown key 'key'"),
        ("communities.stats({scheduler: 'tcp://127.0.0.1:1'})", "Unknown key 'scheduler'"),
        ("query('members', {})", "'run' is required"),
        ("query('members', {run: 'newer'})", "format 4"),
        ("runs.drop('none')", "IllegalArgumentException: .*no run 'none'"),
        ("query('store/purge', {run: 'newer'})", "no query"),
    ],
)
def test_mistakes_are_named(neo, call, message):
    neo.add([("a", "b")])
    neo.rows("CREATE (:KPlexRun {name: 'newer', schemaVersion: 4})")
    with pytest.raises(Neo4jError, match=message):
        neo.rows(f"CALL kplex.{call}")


@pytest.mark.parametrize(
    ("keys", "usable"),
    [
        ("1, 2.5", True),
        ("9007199254740993, 9007199254740992.0", True),
        ("9223372036854775807, 9223372036854775808.0", True),
        ("1.0 / 0, -1.0 / 0", True),
        ("1, 1.0", False),
        ("0, -0.0", False),
        ("2.5, 2.5", False),
        ("1, 0.0 / 0", False),
        ("1, '2'", False),
        ("'a', 'a'", False),
    ],
)
def test_keys_are_compared_as_in_cypher(neo, keys, usable):
    neo.rows(f"WITH [{keys}] AS keys CREATE (:Person {{name: keys[0]}})-[:KNOWS]->(:Person {{name: keys[1]}})")
    write = "MATCH (n:Person) WITH collect(n) AS both "
    write += "CALL kplex.find.write('core', {k: 1, key: 'name', containing: both}) YIELD size RETURN size"
    if usable:
        assert neo.value(write) == 2
    else:
        with pytest.raises(Neo4jError, match="The key 'name' of the node"):
            neo.rows(write)


@pytest.mark.parametrize(
    ("change", "noticed"),
    [("SET n.name = 7", True), ("REMOVE n.name", True), ("DETACH DELETE n", True), ("SET n.name = 1.0", False)],
)
def test_a_write_notices_that_a_member_changed_after_it_was_read(neo, db, change, noticed):
    neo.add(samples.clique([1, 2, 3]))
    db.write(kp.find(db.project(key="name"), 1), "other")
    write = "CALL kplex.find.write('core', {k: 1, key: 'name'}) YIELD size"
    with ThreadPoolExecutor(1) as pool, neo.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CALL kplex.runs.drop('other')").consume()  # holds the writers' lock
        call = pool.submit(neo.value, write)
        eventually(lambda: neo.rows("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'"))
        tx.run(f"MATCH (n {{name: 1}}) {change}").consume()
        tx.commit()
        assert "graph changed during the search" in str(call.exception()) if noticed else call.result() == 3
    assert neo.value("RETURN COUNT { (:KPlexRun) }") == (not noticed)


@pytest.mark.parametrize(
    "members",
    [
        "CALL kplex.enumerate.stream({k: 1}) YIELD nodes UNWIND nodes AS node",
        "CALL kplex.find.stream({k: 1, top: 2, overlap: 1}) YIELD node",
        "CALL kplex.query('members', {run: 'core'}) YIELD row MATCH (node:Person {name: row.member})",
    ],
)
def test_members_can_be_deleted_as_they_arrive(neo, members):
    neo.add(samples.clique("abc") + samples.clique("cde"))
    neo.rows("CALL kplex.find.write('core', {k: 1, top: 2, overlap: 1, key: 'name'})")
    neo.rows(f"{members} DETACH DELETE node")
    assert neo.value("RETURN COUNT { (:Person) }") == 0


@pytest.mark.slow
def test_a_search_ends_with_its_transaction_its_worker_or_its_server(neo, db):
    fill(db, samples.dense(200, 0.8))
    endless = "CALL kplex.find.stats({k: 4})"
    assert neo.value("CALL kplex.find.stats({k: 4, timeLimit: 0.2}) YIELD optimal") is False
    without_workers(neo)
    assert neo.value("CALL kplex.enumerate.stream({k: 1}) YIELD size WITH size LIMIT 3 RETURN count(*)") == 3
    eventually(lambda: not workers(neo))
    with neo.driver.session() as session, pytest.raises(Neo4jError, match=r"terminated|TimedOut"):
        session.run(neo4j.Query(endless, timeout=1)).consume()
    eventually(lambda: not workers(neo))
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(neo.rows, endless)
        eventually(lambda: workers(neo))[0].kill()
        with pytest.raises(Neo4jError, match="worker stopped"):
            call.result(60)
        call = pool.submit(neo.rows, endless)
        [worker] = eventually(lambda: workers(neo))
        neo.crash_and_restart()
        assert call.exception(60)
    assert not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE
    assert neo.value("CALL kplex.find.stats({k: 200}) YIELD size") == 200


def test_a_run_without_the_member_label(neo):
    neo.add(samples.clique("abc"))
    for label, labelled in [("true", 3), ("false", 0)]:
        neo.rows(f"CALL kplex.find.write('core', {{k: 1, memberLabel: {label}}})")
        assert neo.value("RETURN [COUNT { (:KPlexMember) }, COUNT { ()-[:IN_KPLEX]->() }]") == [labelled, 3]
