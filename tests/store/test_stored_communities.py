"""Communities in Neo4j, and the property that a run owns."""

import json
import random
from collections import Counter

import networkx as nx
import pytest
import ratings
import rings
import samples
import servers
from neo4j.exceptions import Neo4jError
from stored import drop_run, load, read_run, stored_groups

import kplex_graphdb as kp
from kplex_graphdb.store import owned_property, write_run, writer
from kplex_graphdb.support import progress

PEOPLE = {"node_labels": "Person", "key": "name"}
GRAPH = nx.les_miserables_graph()


@pytest.fixture
def graph(neo, db):
    load(db, kp.Graph.from_edges([*GRAPH.edges, ("lone", "pair")]), "Person", "KNOWS", "name")
    neo.rows("MATCH ({name: 'lone'})-[r]-() DELETE r")
    return db.project(**PEOPLE)


@pytest.fixture(params=["one transaction", "batches"])
def any_size(request, monkeypatch):
    if request.param == "batches":
        in_batches(monkeypatch)


def in_batches(monkeypatch):
    for module in (owned_property, write_run, writer):
        monkeypatch.setattr(module, "PER_TRANSACTION", 20)


def values(neo, name="community"):
    return dict(neo.value("MATCH (n:Person) WHERE n[$name] IS NOT NULL RETURN collect([n.name, n[$name]])", name=name))


def bridges_of(graph, membership):
    links = Counter(
        (membership[v], v, membership[w]) for v in membership for w in graph[v] if membership[v] != membership[w]
    )
    return {key: (count, pytest.approx(count / len(graph[key[1]]), abs=1e-6)) for key, count in links.items()}


def bridges_in(db):
    rows = db.query("bridges")
    return {(row["communityId"], row["member"], row["otherCommunityId"]): (row["links"], row["share"]) for row in rows}


def test_a_run_answers_the_questions_and_drops_cleanly(any_size, neo, db, graph):
    before, found = neo.snapshot(), kp.find_communities(graph)
    for _ in range(2):
        db.write(found, "social", property="community")
    assert values(neo) == found.membership
    assert neo.value("MATCH (n:KPlexMember) RETURN count(n)") == 0
    run = neo.value(
        "MATCH (r:KPlexRun) RETURN r {.schemaVersion, .mode, .resolution, .assigned, .modularity, "
        ".communityCount, .writeProperty, .propertyPending}"
    )
    assert run == {
        "schemaVersion": 2,
        "mode": "communities",
        "resolution": 1.0,
        "assigned": 77 / 79,
        "modularity": found.modularity,
        "communityCount": len(found.communities),
        "writeProperty": "community",
        "propertyPending": None,
    }
    rows = found.to_pandas().to_dict("records")
    assert sorted(db.query("members"), key=str) == sorted(rows, key=str)
    assert [list(row.values()) for row in db.query("summary")] == [
        [c.id, c.name, c.size, c.edges, c.conductance, len(c.cores), c.cores[0].size] for c in found.communities
    ]
    assert [{name: row[name] for name in rows[0]} for row in db.query("of-node", node=rows[0]["member"])] == rows[:1]
    assert db.query("of-node", node="lone") == []
    assert bridges_in(db) == bridges_of(GRAPH, found.membership)
    for field in ("communities", "assigned", "modularity", "little_structure"):
        assert getattr(read_run(db, "social"), field) == getattr(found._answer, field)
    assert (db.project().node_count, db.project().edge_count) == (79, 254)
    drop_run(db, "social")
    assert neo.snapshot() == before


def stored_levels(neo):
    rows = neo.rows(
        "MATCH (:KPlexRun {name: 'social'})-[found:FOUND_COMMUNITY|FOUND_LEVEL]->(c) "
        "RETURN c.level AS level, type(found) = 'FOUND_COMMUNITY' AS default, c.id AS id, c.size AS size, "
        "c.name AS name, [(c)-[:PART_OF]->(parent) | [parent.level, parent.id]] AS parents, "
        "COLLECT { MATCH (c)<-[:IN_KPLEX_COMMUNITY]-(n) RETURN n.name ORDER BY n.name } AS members ORDER BY level, id"
    )
    return [list(row.values()) for row in rows]


def expected_levels(found):
    return [
        [
            *(level["level"], level["default"], each["id"], each["size"], each["name"]),
            [[level["level"] - 1, each["parent"]]] if each["parent"] else [],
            sorted(each["members"]),
        ]
        for level in found.levels
        for each in level["communities"]
    ]


@pytest.mark.parametrize("level", [None, 1])
def test_levels_are_stored_beside_the_answer(level, any_size, neo, db, graph):
    before, found = neo.snapshot(), kp.find_communities(graph, levels=True, level=level)
    db.write(found, "other")
    for _ in range(2):
        db.write(found, "social", property="community")
    drop_run(db, "other")
    assert len(found.levels) > 2 and stored_levels(neo) == expected_levels(found)
    assert neo.value("MATCH (r:KPlexRun) RETURN r.schemaVersion") == 3
    assert values(neo) == found.membership == {row["member"]: row["communityId"] for row in db.query("members")}
    assert bridges_in(db) == bridges_of(GRAPH, found.membership)
    assert read_run(db, "social").level_counts == [len(each["communities"]) for each in found.levels]
    assert (db.project().node_count, db.project().edge_count) == (79, 254)
    db.write(kp.find_communities(graph, level=1), "social")
    assert neo.value("MATCH (r:KPlexRun) RETURN [r.schemaVersion, COUNT { ()-[:FOUND_LEVEL|PART_OF]->() }]") == [2, 0]
    drop_run(db, "social")
    assert neo.snapshot() == before


def test_levels_that_an_older_release_left_behind_are_cleared(neo, db, graph):
    before = neo.snapshot()
    db.write(kp.find_communities(graph, levels=True), "social")
    neo.rows("MATCH (run:KPlexRun) OPTIONAL MATCH (run)-[:FOUND|FOUND_COMMUNITY]->(known) DETACH DELETE run, known")
    db.write(kp.find(graph, 1), "core")
    drop_run(db, "core")
    assert neo.snapshot() == before


def test_the_procedures_give_levels_and_take_weights(local):
    servers.required_plugin_jar()
    with kp.connect(local.driver) as db:
        local.rows(
            "UNWIND $edges AS e MERGE (a:Person {name: e[0]}) MERGE (b:Person {name: e[1]}) "
            "CREATE (a)-[:MEETS {scenes: e[2]}]->(b)",
            edges=list(map(list, GRAPH.edges(data="weight"))),
        )
        found = kp.find_communities(db.project(**PEOPLE, weight="scenes"), levels=True)
    config = "{key: 'name', weight: 'scenes', levels: true}"
    rows = local.rows(
        f"CALL kplex.communities.stream({config}) YIELD node, communityId, inCore, levels "
        "RETURN [communityId, node.name, null, inCore] + levels AS row"
    )
    assert sorted(row["row"] for row in rows) == sorted(found.to_pandas().to_numpy().tolist())
    [summary] = local.rows(f"CALL kplex.communities.write('social', {config})")
    assert summary["weightedModularity"] == found.weighted_modularity > 0
    assert stored_levels(local) == expected_levels(found)
    local.rows("CALL kplex.runs.drop('social')")
    assert local.value("MATCH (n) RETURN count(n)") == 77
    with pytest.raises(Neo4jError, match="relWhere"):
        local.rows("CALL kplex.find.stats({k: 2, weightByCount: true})")


def test_the_commands(kplex, neo, db, graph, tmp_path):
    flags = ["--key", "name", "--write", "social", "--write-property", "community", "--report", tmp_path / "now.html"]
    said = kplex("communities", *flags, env=neo.env).stdout
    lines = [line for line in said.splitlines() if not line.startswith("This is level")]
    assert kplex("runs", "show", "social", env=neo.env).stdout.splitlines()[:6] == lines[:6]
    top, rows = kplex("query", "bridges", env=neo.env).stdout.strip().splitlines(), db.query("bridges")
    assert top[1].endswith(f"{max(row['share'] for row in rows):.3f}") and f"and {len(rows) - 20} more" in top[-1]
    stored = json.loads(kplex("runs", "show", "social", "--json", env=neo.env).stdout)
    assert (
        len(stored["communities"])
        == stored["communityCount"]
        == len({core["communityId"] for core in stored["groups"]})
    )
    kplex("report", "-o", tmp_path / "later.html", env=neo.env)
    kplex("report", "--format", "neodash", "-o", tmp_path / "dashboard.json", env=neo.env)
    assert all(stored["communities"][0]["name"] in (tmp_path / name).read_text() for name in ("now.html", "later.html"))
    refused = kplex("report", tmp_path / "dashboard.json", "-o", tmp_path / "no.html", env=neo.env, status=2).stderr
    assert "To search a file" in refused
    assert "communities" in kplex("runs", "list", env=neo.env).stdout
    text = kplex("query", "summary", "--run", "social", "--cypher", env=neo.env).stdout
    assert neo.rows(text, run="social") == db.query("summary")
    db.write(kp.find(db.project(key="name"), 2), "core")
    assert all(row["outsider"] for row in db.query("fringe", run="core"))  # and no community
    swept = json.loads(kplex("sweep", "--key", "name", "--max-k", 2, "--json", env=neo.env).stdout)
    assert [each["size"] for each in swept["results"]] == [10, 10]


def test_filters_and_via_hold_for_communities(neo, db):
    rng, given = random.Random(2), ratings.sample(2, nodes=40, rows=400)
    given.create(neo)
    for chosen in (ratings.choice(rng) for _ in range(6)):
        nodes, links = chosen.graph(given)
        plain = nx.Graph(map(tuple, links))
        found = kp.find_communities(
            db.project(node_labels="Person", relationship_types="RATED", key="id", **chosen.options())
        )
        plain.add_nodes_from(nodes)
        assert found.membership == kp.find_communities(plain).membership
        db.write(found, "run")
        assert bridges_in(db) == bridges_of(plain, found.membership)
    rings.create(neo.clear(), [*rings.story(), {"account": "H0", "Phone": "555-0100"}])
    shared = db.project(node_labels="Account", key="account", **rings.OPTIONS)
    db.write(found := kp.find_communities(shared), "run")
    assert bridges_in(db) == bridges_of(nx.Graph(shared.edges()), found.membership) != {}


def test_find_sets_the_rank_of_the_first_group(any_size, neo, db, graph):
    before, result = neo.snapshot(), kp.find(graph, 1, top="all", overlap=2)
    db.write(result, "core", property="a `b`")
    ranks = {member: rank for rank, group in reversed(list(enumerate(result.groups, 1))) for member in group.members}
    assert (values(neo, "a `b`"), neo.value("MATCH (r:KPlexRun) RETURN r.schemaVersion")) == (ranks, 2)
    db.write(kp.find_communities(graph), "core", property="other")
    assert (values(neo, "a `b`"), len(values(neo, "other"))) == ({}, 77)
    db.write(result, "core")
    assert values(neo, "other") == {}
    drop_run(db, "core")
    assert neo.snapshot() == before


def test_a_property_from_anywhere_else_is_refused(neo, db, graph):
    found = kp.find_communities(graph)
    db.write(found, "first", property="community")
    neo.rows("MATCH (n {name: 'lone'}) SET n.mine = 1")
    before = neo.snapshot()
    for run, name, said in (
        ("second", "community", "the run 'first'"),
        ("first", "mine", "the node"),
        ("first", "name", "the node"),
    ):
        with pytest.raises(kp.InputError, match=said):
            db.write(found, run, property=name)
    assert neo.snapshot() == before
    neo.rows("MATCH (n {name: 'lone'}) SET n.community = 'own'")
    with pytest.raises(kp.InputError, match="the node"):
        db.write(found, "first", property="community")
    drop_run(db, "first")
    assert values(neo) == {"lone": "own"}


def test_a_property_with_a_constraint_is_refused_and_blocks_no_other_run(neo, db, graph, monkeypatch, caplog):
    in_batches(monkeypatch)
    found = kp.find_communities(graph)
    neo.rows("CREATE CONSTRAINT one_each FOR (n:Person) REQUIRE n.code IS UNIQUE")
    try:
        with pytest.raises(kp.InputError, match="constraint one_each"):
            db.write(found, "social", property="code")
        monkeypatch.setattr(owned_property, "require_unconstrained", lambda *_: None)
        with pytest.raises(kp.DatabaseError):
            db.write(found, "social", property="code")
        db.write(kp.find(graph, 1), "other")
        assert "the run 'social' is only partly set" in caplog.text
    finally:
        neo.rows("DROP CONSTRAINT one_each")


def test_a_member_that_has_gone_is_noticed(any_size, neo, db, graph):
    found = kp.find_communities(graph)
    db.write(found, "social", property="community")
    neo.rows("MATCH (n {name: 'Napoleon'}) SET n.name = 'Bonaparte'")
    before = neo.snapshot()
    with pytest.raises(kp.GraphChangedError):
        db.write(found, "social", property="community")
    assert neo.snapshot() == before


class Death(BaseException):
    pass


class DyingAt(progress.Listener):
    def __init__(self, steps):
        self.left = steps

    def step(self, *_):
        self.left -= 1
        if self.left < 0:
            raise Death


@pytest.mark.parametrize("action", ["write", "drop"])
def test_a_writer_may_die_at_any_step(action, neo, db, graph, monkeypatch):
    in_batches(monkeypatch)
    before, other = neo.snapshot(), kp.find(graph, 1)
    old, new = (kp.find_communities(graph, resolution=resolution) for resolution in (0.3, 1))
    seen = set()
    for steps in range(1, 100, 2):
        db.write(old, "social", property="community")
        try:
            with progress.listening(DyingAt(steps)):
                db.write(new, "social", property="community") if action == "write" else drop_run(db, "social")
            break
        except Death:
            shown = {row["member"]: row["communityId"] for row in db.query("members", run="social")}
        assert shown in (old.membership, new.membership)
        seen.add((shown == new.membership, values(neo) == shown))
        db.write(other, "other")
        assert values(neo) == shown
    assert len(seen) >= (3 if action == "write" else 2)
    for name in neo.value("MATCH (r:KPlexRun) RETURN collect(r.name)"):
        drop_run(db, name)
    assert neo.snapshot() == before


def test_communities_whose_run_is_gone_are_cleared(any_size, neo, db, graph):
    before = neo.snapshot()
    db.write(kp.find_communities(graph), "social", property="community")
    neo.rows("MATCH (n:KPlexRun|KPlex) DETACH DELETE n")
    db.write(kp.find(graph, 1), "next")
    drop_run(db, "next")
    assert neo.snapshot() == before


def test_a_part_of_a_graph_is_refused(db, graph):
    with pytest.raises(kp.InputError, match="pulled for one question"):
        kp.find_communities(db.project(**PEOPLE, k=3, min_size=6), min_size=6)


def test_the_procedures_agree_with_python(local):
    servers.required_plugin_jar()
    local.add([*GRAPH.edges, *samples.clique("xyz"), ("lone", "pair")])
    before = local.snapshot()
    with local.connect() as db:
        found = kp.find_communities(db.project(**PEOPLE), resolution=2)
        config = {"nodeLabels": "Person", "key": "name", "resolution": 2}
        rows = local.rows(
            "CALL kplex.communities.stream($c) YIELD node, communityId, inCore "
            "RETURN communityId, node.name AS member, null AS caption, inCore",
            c=config,
        )
        assert sorted(rows, key=str) == sorted(found.to_pandas().to_dict("records"), key=str)
        columns = ("communityCount", "assigned", "modularity", "complete", "nodeCount", "relationshipCount")
        for call in ("stats($c)", "write('java', $owning)", "write('java', $owning)"):
            [stats] = local.rows(
                f"CALL kplex.communities.{call}", c=config, owning=config | {"writeProperty": "community"}
            )
            assert list(map(stats.get, columns)) == [
                len(found.communities),
                found.assigned,
                found.modularity,
                True,
                82,
                258,
            ]
        assert local.rows("CALL kplex.communities.stats()")[0]["nodeCount"] == 82
        assert local.rows("CALL kplex.find.stats({k: 1})")[0]["nodeCount"] == 82
        assert values(local) == found.membership
        db.write(found, "python", property="other")
        assert stored_groups(db, "java") == stored_groups(db, "python")
        for name in ("members", "summary", "bridges"):
            theirs = local.value("CALL kplex.query($name, {run: 'java'}) YIELD row RETURN collect(row)", name=name)
            expected = db.query(name, run="python")
            assert sorted(sorted(row.items()) for row in theirs) == sorted(sorted(row.items()) for row in expected)
        with pytest.raises(Exception, match="the run 'python' has that property"):
            local.rows("CALL kplex.find.write('core', {k: 1, writeProperty: 'other'})")
        local.rows("CALL kplex.find.write('core', {k: 1, writeProperty: 'rank'})")
        assert set(values(local, "rank").values()) == {1}
        for name in ("python", "core"):
            local.rows("CALL kplex.runs.drop($name)", name=name)
        drop_run(db, "java")
    assert local.snapshot() == before
