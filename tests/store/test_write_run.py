import dataclasses
import json
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
import rings
import samples
from stored import drop_run, read_run, run_names

import kplex_graphdb as kp
from kplex_graphdb.store import write_run

MEMBERS = (
    "MATCH (:KPlexRun {name: $run})-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(m) WITH m ORDER BY m.name RETURN collect(m.name)"
)
GROUP_COUNT = "MATCH (run:KPlexRun) RETURN run.groupCount"
LABELLED = "MATCH (m:KPlexMember) WITH m ORDER BY m.name RETURN collect(m.name)"


@pytest.fixture
def graph(neo, db):
    """Its largest clique is abcd, and e joins them in a 2-plex."""
    neo.add([*samples.clique("abcd"), ("e", "a"), ("e", "b"), ("c", "e"), ("e", "f")])
    return db.project(node_labels="Person", relationship_types="KNOWS", key="name")


@pytest.fixture(params=["one transaction", "staged"])
def written(request, monkeypatch):
    """Makes a result of one group, or one that is too large for a transaction."""
    if request.param == "one transaction":
        return lambda result: result
    monkeypatch.setattr(write_run, "PER_TRANSACTION", 3)
    return lambda result: dataclasses.replace(result, groups=result.groups * 3)


def test_the_stored_format(neo, db, graph):
    result = kp.find(graph, 2, min_size=3)
    db.write(result, name="core")
    run = neo.value("MATCH (r:KPlexRun) RETURN properties(r)")
    assert run.pop("createdAt").tzinfo is not None
    assert run.pop("computeMillis") >= 0
    assert json.loads(run.pop("stages")) == result.to_dict()["stages"]
    assert run == {
        "name": "core",
        "schemaVersion": 1,
        "mode": "find",
        "model": "plex",
        "k": 2,
        "algorithm": "kpex",
        "minSize": 3,
        "key": "name",
        "nodeLabels": ["Person"],
        "relationshipTypes": ["KNOWS"],
        "optimal": True,
        "upperBound": 5,
        "groupCount": 1,
        "nodeCount": 6,
        "relationshipCount": 10,
    }
    group = {"rank": 1, "size": 5, "edges": 9, "density": 0.9, "connected": True, "optimal": True}
    assert neo.value("MATCH (:KPlexRun)-[:FOUND]->(g:KPlex) RETURN properties(g)") == group
    rows = neo.rows("MATCH (m:Person:KPlexMember)-[i:IN_KPLEX]->() RETURN m.name AS name, properties(i) AS stored")
    index = result.members.index
    misses = {"d": [index("e")], "e": [index("d")]}
    assert {row["name"]: row["stored"] for row in rows} == {
        name: {
            "index": index(name),
            "innerDegree": 4 - (name in misses),
            "missing": misses.get(name, []),
            "anchor": False,
        }
        for name in "abcde"
    }


def test_replacing_and_dropping_restore_the_graph(neo, db, graph, written):
    before = neo.snapshot()
    db.write(written(kp.find(graph, 2)), "one")
    db.write(written(kp.find(graph, 1)), "two")
    assert db.project().edge_count == graph.edge_count
    assert db.project().node_count == graph.node_count
    db.write(written(kp.find(graph, 1)), "one")
    assert set(neo.value(MEMBERS, run="one")) == set(neo.value(LABELLED)) < set("abcde")
    drop_run(db, "one")
    assert len(neo.value(LABELLED)) == 4
    drop_run(db, "two")
    assert neo.snapshot() == before
    with pytest.raises(kp.InputError, match="no run 'two'"):
        drop_run(db, "two")


def test_a_node_has_the_label_only_while_a_labelling_run_holds_it(neo, db, graph, written):
    before, five = neo.snapshot(), written(kp.find(graph, 2))
    db.write(five, "plain", member_label=False)
    assert (neo.value(LABELLED), set(neo.value(MEMBERS, run="plain"))) == ([], set("abcde"))
    assert neo.value("MATCH (r:KPlexRun) RETURN [r.memberLabel, r.schemaVersion]") == [False, 1]
    db.write(five, "labelled")
    db.write(written(kp.find(graph, 1, containing="f")), "pair")
    assert neo.value(LABELLED) == list("abcdef")
    db.write(five, "labelled", member_label=False)
    assert neo.value(LABELLED) == list("ef")
    drop_run(db, "pair")
    assert neo.value(LABELLED) == []
    for name in ("plain", "labelled"):
        drop_run(db, name)
    assert neo.snapshot() == before


def test_a_run_without_a_group(db, graph):
    db.write(kp.find(graph, 1, min_size=9), "none")
    run = read_run(db, "none")
    assert (run.size, run.groups, run.complete) == (0, [], True)


@pytest.mark.parametrize(
    "change",
    [
        "MATCH (n {name: 'a'}) DETACH DELETE n",
        "MATCH ({name: 'a'})-[r]-({name: 'b'}) DELETE r",
        "MATCH (a {name: 'a'})-[r]-(b {name: 'b'}) DELETE r CREATE (a)-[:OWES]->(b)",
        "MATCH (n {name: 'a'}) SET n.name = 'somebody else'",
        "MATCH (n {name: 'a'}) REMOVE n:Person",
    ],
)
def test_nothing_is_written_if_the_graph_changed(neo, db, graph, written, change):
    db.write(kp.find(graph, 1), "core")
    neo.rows(change)
    before = neo.snapshot()
    with pytest.raises(kp.GraphChangedError, match="graph changed"):
        db.write(written(kp.find(graph, 2)), "core")
    assert neo.snapshot() == before


def test_a_parallel_relationship_keeps_a_link(neo, db, graph):
    neo.rows("MATCH (a {name: 'a'})-[r]->(b {name: 'b'}) DELETE r CREATE (b)-[:KNOWS]->(a)")
    db.write(kp.find(graph, 2), "core")
    assert neo.value(MEMBERS, run="core") == list("abcde")


def test_a_newer_run_is_never_touched(neo, db, graph):
    neo.rows("CREATE (:KPlexRun {name: 'core', schemaVersion: 4})")
    before = neo.snapshot()
    for action in (lambda _, name: db.write(kp.find(graph, 2), name), drop_run, read_run):
        with pytest.raises(kp.InputError, match="format 4"):
            action(db, "core")
    assert neo.snapshot() == before
    assert run_names(db) == ["core"]


def test_writers_of_one_name_leave_one_whole_run(neo, db, graph, written):
    results = [written(kp.find(graph, k)) for k in (1, 2, 5)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda result: db.write(result, "core"), results * 3))
    run = read_run(db, "core")
    assert [len(group.present) for group in run.groups] == [run.size] * neo.value(GROUP_COUNT)
    assert neo.value("MATCH (n) WHERE NOT n:Person RETURN count(n)") == 1 + len(run.groups)
    assert len(neo.value(LABELLED)) == run.size


def test_the_next_writer_clears_what_a_dead_one_left(neo, db, graph):
    neo.rows(
        "MATCH (f {name: 'f'}) SET f:KPlexMember "
        "CREATE (:KPlexStaged {name: 'lost', token: 'dead'})-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(f)"
    )
    assert (run_names(db), db.project().node_count) == ([], 6)
    db.write(kp.find(graph, 2), "core")
    assert neo.value(LABELLED) == list("abcde")
    assert neo.value("MATCH (n) WHERE NOT n:Person RETURN count(n)") == 2


def test_writing_without_the_constraint_warns(neo, db, graph, caplog):
    """An index in its place keeps the constraint from being created, as a lack of rights would."""
    neo.rows("DROP CONSTRAINT kplex_run_name IF EXISTS")
    neo.rows("CREATE INDEX in_the_way FOR (r:KPlexRun) ON (r.name)")
    try:
        db.write(kp.find(graph, 2), "core")
    finally:
        neo.rows("DROP INDEX in_the_way")
    assert neo.value(MEMBERS, run="core") == list("abcde")
    assert "two writers at once" in caplog.text


def test_a_result_from_a_file_is_refused(db):
    with pytest.raises(kp.InputError, match="Only a graph from `project`"):
        db.write(kp.find(kp.Graph.from_edges([(1, 2)]), 1), "core")


def test_groups_keep_their_ranks_when_one_is_deleted_by_hand(kplex, neo, db, tmp_path):
    neo.add(samples.clique("abcde") + samples.clique("mnop") + samples.clique("xyz"))
    db.write(kp.find(db.project(key="name"), 1, top="all"), "core")
    neo.rows("MATCH (group:KPlex {rank: 1}) DETACH DELETE group")
    rows = [line.split()[:2] for line in kplex("runs", "show", "core", env=neo.env).stdout.splitlines()]
    assert ["2", "4"] in rows and ["3", "3"] in rows
    kplex("report", "-o", tmp_path / "core.graphml", env=neo.env)
    assert nx.get_node_attributes(nx.read_graphml(tmp_path / "core.graphml"), "group")["x"] == 3


def test_rings_keep_their_kind_when_one_is_deleted_by_hand(kplex, neo, db, tmp_path):
    def kinds():
        kplex("report", "-o", tmp_path / "rings.graphml", env=neo.env)
        return nx.get_node_attributes(nx.read_graphml(tmp_path / "rings.graphml"), "singleSource")

    rings.create(neo, rings.story())
    graph = db.project(node_labels="Account", key="account", via=["Phone", "Address"], max_via_degree=20)
    db.write(result := kp.find(graph, 2, top="all"), "rings")
    assert set((before := kinds()).values()) == {True, False}
    neo.rows("MATCH (group:KPlex {rank: 1}) DETACH DELETE group")
    assert kinds() == {name: kind for name, kind in before.items() if name not in result.members}


def test_a_run_opens_when_a_community_is_deleted_by_hand(kplex, neo, db, tmp_path):
    neo.add(samples.clique("abcde") + samples.clique("mnop") + samples.clique("xyz"))
    db.write(kp.find_communities(db.project(key="name")), "social")
    neo.rows("MATCH (community:KPlexCommunity {id: 1}) DETACH DELETE community")
    assert "2 communities hold 7 of the 12" in kplex("runs", "show", "social", env=neo.env).stdout
    kplex("report", "-o", tmp_path / "social.html", env=neo.env)
    assert '"m"' in (tmp_path / "social.html").read_text()
