"""Limits that an administrator or a firewall sets, and hubs that are large beside them."""

import time
from concurrent.futures import ThreadPoolExecutor

import neo4j
import networkx as nx
import pytest
import samples
import servers
from proxy import Proxy
from stored import load, read_run

import kplex_graphdb as kp
from kplex_graphdb.read.pull import arcs
from kplex_graphdb.store import write_run
from kplex_graphdb.store.protocol import Protocol
from kplex_graphdb.support import progress

pytestmark = pytest.mark.slow

LOCKS = (
    "SHOW TRANSACTIONS YIELD transactionId, activeLockCount, status WHERE activeLockCount > 0 AND status = 'Running'"
)


def triangles(count):
    return kp.Graph.from_edges([pair for i in range(count) for pair in samples.clique(range(3 * i, 3 * i + 3))])


class AtStep(progress.Listener):
    """Acts once, when a step is part done."""

    def __init__(self, name, action):
        self._name, self._action, self.acted = name, action, False

    def step(self, name, done=0, *_):
        if name == self._name and done > 2 and not self.acted:
            self.acted = True
            self._action()


def test_work_that_outlasts_the_transaction_timeout(version, tmp_path, monkeypatch):
    monkeypatch.setattr(write_run, "PER_TRANSACTION", 40)
    monkeypatch.setattr(arcs, "_FIRST_BATCH", 20)
    limits = {"db.transaction.timeout": "5s", "db.transaction.monitor.check.interval": "100ms"}
    with (
        servers.local_server(version, tmp_path, servers.SETTINGS | limits) as neo,
        neo.connect() as db,
        ThreadPoolExecutor(1) as pool,
    ):

        def held_up(step, work, meanwhile=lambda: None):
            with progress.listening(pause := AtStep(step, lambda: (meanwhile(), time.sleep(7)))):
                outcome = work()
            assert pause.acted
            return outcome

        assert held_up("load nodes", lambda: load(db, triangles(50), "Node", "LINK", "id")) == (150, 150)
        assert held_up("pull edges", lambda: load(db, triangles(60), "Node", "LINK", "id")) == (30, 30)
        graph = held_up("pull edges", lambda: db.project(key="id"))
        assert sorted(map(sorted, graph.edges())) == sorted(map(sorted, triangles(60).edges()))

        # A second writer must wait for the lock all that time. If it got it, it would clear the first one's work.
        others, result = [], kp.find(graph, 1, top="all")
        held_up("write", lambda: db.write(result, "one"), lambda: others.append(pool.submit(db.write, result, "two")))
        others[0].result(300)
        assert [len(read_run(db, name).groups) for name in ("one", "two")] == [60, 60]

        endless = "MATCH (source), (target), (a), (b), (c) WHERE a.id + b.id + c.id < -source.id RETURN source, target"
        with pytest.raises(kp.DatabaseError, match=r"db\.transaction\.timeout"):
            db.project(query=endless)


def test_a_lock_that_is_lost_is_taken_again(neo, db, monkeypatch):
    monkeypatch.setattr(write_run, "PER_TRANSACTION", 8)
    load(db, triangles(10), "Node", "LINK", "id")
    run_step, locks = Protocol.run, []

    def end_the_lock():
        [lock] = neo.rows(LOCKS)
        neo.rows("TERMINATE TRANSACTION $id", id=lock["transactionId"])

    def watched(protocol, tx, step, rows=()):
        locks.extend(neo.rows(LOCKS) if step.name == "retire" else [])  # the first step of the publishing transaction
        return run_step(protocol, tx, step, rows)

    monkeypatch.setattr(Protocol, "run", watched)
    with progress.listening(ending := AtStep("write", end_the_lock)):
        db.write(kp.find(db.project(key="id"), 1, top="all"), "core")
    assert (ending.acted, len(locks), len(db.query("summary"))) == (True, 1, 10)


def test_no_id_is_given_out_again_during_a_pull(neo, db):
    """The server frees ids about once a second. A new node with a freed id must not pass for the deleted one."""
    load(db, triangles(200), "Node", "LINK", "id")
    known, given_out = neo.value("MATCH (n) RETURN collect(elementId(n))"), []

    def replace_the_nodes():
        neo.rows("MATCH (n) DETACH DELETE n")
        for _ in range(30):
            time.sleep(0.2)
            given_out.extend(neo.value("UNWIND range(1, 3000) AS i CREATE (n:Node) RETURN collect(elementId(n))"))

    with progress.listening(AtStep("pull nodes", replace_the_nodes)):
        db.project(key="id")
    assert given_out
    assert not set(given_out) & set(known)


@pytest.mark.parametrize("own_driver", [False, True])
def test_connections_that_a_firewall_dropped_without_a_word(neo, own_driver):
    neo.add(samples.clique("abc"))
    with Proxy(neo.port) as proxy, neo4j.GraphDatabase.driver(proxy.uri, auth=neo.auth) as driver:
        with kp.connect(driver) if own_driver else kp.connect(proxy.uri, auth=neo.auth) as db:
            result, began = kp.find(db.project(key="name"), 1), time.monotonic()
            for work in (lambda: db.write(result, "core"), lambda: db.query("members"), db.project):
                proxy.go_silent()
                work()
            assert len(db.query("members")) == 3
        assert time.monotonic() - began < 100  # the driver alone waits two minutes for each connection


def test_one_huge_community_fits_a_16_megabyte_transaction(neo, db):
    size = 40_000
    load(db, kp.Graph.from_edges([(1, 2), *((0, v) for v in range(1, size))]), "Node", "LINK", "id")
    found = kp.find_communities(db.project(key="id"))
    for _ in range(2):
        db.write(found, "social", property="community")
    assert (len(db.query("members")), db.query("bridges")) == (size, [])
    counts = "MATCH (n) RETURN [count(n), count(n.community)]"
    assert neo.value(counts) == [size + 3, size]
    write_run.drop_run(db._connection, "social")
    assert neo.value(counts) == [size, 0]


@pytest.mark.parametrize("cliques", [160, 330, 4000])
def test_many_cores_fit_a_16_megabyte_transaction(cliques, neo, db):
    """Just below the sizes that take one transaction, and far above them."""
    load(db, kp.Graph.from_edges(nx.ring_of_cliques(cliques, 6).edges), "Node", "LINK", "id")
    graph = db.project(key="id")
    for result in [kp.find_communities(graph)] * 2 + [kp.find(graph, 1, top="all")] * 2:
        db.write(result, "run", property="number")
    write_run.drop_run(db._connection, "run")
    assert neo.value("MATCH (n) RETURN [count(n), count(n.number)]") == [6 * cliques, 0]


def test_a_hub_of_700_000_in_16_megabytes(kplex, neo, db, tmp_path):
    """It comes last, so that no test must wait for its graph to be deleted."""
    neo.rows("CREATE (:Node:Address {id: 0})")
    neo.rows(
        "MATCH (hub:Address) UNWIND range(1, 700000) AS i "
        "CALL (hub, i) { CREATE (hub)-[:LINK]->(:Node:Account {id: i}) } IN TRANSACTIONS OF 2000 ROWS"
    )
    neo.rows(
        "UNWIND [[1, 2], [1, 3], [2, 3], [3, 4]] AS pair MATCH (a:Account {id: pair[0]}), (b:Account {id: pair[1]}) "
        "CREATE (a)-[:LINK]->(b), (a)-[:HAS]->(:Phone)<-[:HAS]-(b)"
    )
    direct = {"node_labels": "Node", "relationship_types": "LINK", "key": "id"}
    graph = db.project(**direct)
    assert (graph.edge_count, db.project(**direct, k=2, containing=[1]).edge_count) == (700_004, 700_004)
    db.write(kp.find(graph, 1), "direct")
    assert [(row["outsider"], row["links"]) for row in db.query("fringe", run="direct")] == [(4, 2)]
    through = db.project(node_labels="Account", via=["Address", "Phone"], key="id", k=1, containing=[1])
    db.write(kp.find(through, 1, containing=[1]), "via")
    assert sorted(through.nodes()) == [1, 2, 3]
    assert [db.query("fringe", run="via"), db.query("bridges", run="via"), db.query("bridges", run="direct")] == [
        []
    ] * 3
    assert load(db, kp.Graph.from_edges([(0, 5), (5, 6)]), "Node", "LINK", "id") == (0, 1)
    kplex("report", "-o", tmp_path / "hub.html", env=neo.env)
