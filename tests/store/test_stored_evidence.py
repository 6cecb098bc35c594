"""Evidence from Neo4j, and in a stored run."""

import json
import multiprocessing
import pickle

import pytest
import rings
import servers
from stored import drop_run, read_run, stored_groups

import kplex_graphdb as kp
from kplex_graphdb.store import write_parameters

ACCOUNTS = {"node_labels": "Account", "key": "account", **rings.OPTIONS}


def test_a_run_holds_its_evidence_and_what_was_skipped(kplex, neo, db):
    rings.create(neo, rings.story())
    before = neo.snapshot()
    result = kp.find(db.project(**ACCOUNTS), 2, top="all")
    assert rings.check_evidence(result, rings.story(), 1, 20) == {True, False}
    db.write(result, "rings")
    assert db.query("evidence") == [
        {"rank": rank, "singleSource": group.single_source, **each}
        for rank, group in enumerate(result.groups, 1)
        for each in group.evidence
    ]
    assert [row["singleSource"] for row in db.query("summary")] == [True, False]
    stored = json.loads(kplex("runs", "show", "rings", "--json", env=neo.env).stdout)
    assert (stored["schemaVersion"], stored["skippedCount"], stored["skipped"]) == (1, 1, result.skipped)
    assert [group["evidence"] for group in stored["groups"]] == [group.evidence for group in result.groups]
    assert "5 accounts, tied by 10 Phones" in kplex("runs", "show", "rings", env=neo.env).stdout
    assert kp.find(db.project(**ACCOUNTS), 2, top="all").groups == result.groups  # what is stored is not searched
    assert db.project().edge_count == 56
    drop_run(db, "rings")
    assert neo.snapshot() == before


def test_the_evidence_outlasts_a_deleted_member(neo, db):
    rings.create(neo, rings.story())
    db.write(result := kp.find(db.project(**ACCOUNTS), 2), "house")
    neo.rows("MATCH (a {account: $name}) DETACH DELETE a", name=result.members[1])
    assert db.query("evidence")[0]["members"] == [result.members[0], *result.members[2:]]


def test_a_caption_is_the_shown_property_then_name_then_value_then_any_text(neo, db):
    neo.rows(
        "CREATE (a:Account {account: 1}), (b:Account {account: 2}) WITH a, b "
        "UNWIND [{title: 't', name: 'x'}, {name: 'n', value: 'x'}, {value: 7, a: 'x'}, {a: 1, c: 'x', b: 'b'}, {}] "
        "AS p CREATE (a)-[:USES]->(s:Phone:Mobile)<-[:USES]-(b) SET s = p"
    )
    db.write(result := kp.find(db.project(node_labels="Account", via="Phone", show="title"), 1), "r")
    stored = [{"labels": node.labels, "caption": node.caption} for node in read_run(db, "r").groups[0].evidence.shared]
    for rows in (result.groups[0].evidence, db.query("evidence"), stored):
        assert {row["caption"] for row in rows} == {"t", "n", 7, "b", None}
        assert rows[0]["labels"] == ["Mobile", "Phone"]


def first_caption(graph):
    return kp.find(graph, 2).groups[0].evidence[0]["caption"]


def test_a_graph_outlives_its_connection(neo, caplog):
    rings.create(neo, rings.story())
    with neo.connect() as db:
        graph = db.project(**ACCOUNTS)
        child = multiprocessing.get_context("fork").Process(
            target=lambda: exit(first_caption(graph) != "12 Elm Street")
        )
        child.start()
        child.join(300)
    assert (child.exitcode, first_caption(graph)) == (0, "12 Elm Street")
    assert first_caption(pickle.loads(pickle.dumps(graph))) is None
    with neo._new_driver() as driver:
        graph = kp.connect(driver).project(**ACCOUNTS)
    assert first_caption(graph) in (None, "12 Elm Street")  # some drivers still work when closed


@pytest.mark.parametrize("change", ["DELETE r", "DETACH DELETE s", "SET r.year = 1999"])
def test_evidence_that_has_gone_is_not_written(change, neo, db):
    rings.create(neo, [row | {"year": 2024} for row in rings.story()])
    result = kp.find(db.project(**ACCOUNTS, rel_where="year > 2000"), 2)
    neo.rows(f"MATCH ({{account: 'H1'}})-[r]->(s) {change}")
    before = neo.snapshot()
    with pytest.raises(kp.GraphChangedError, match="no longer has the shared node"):
        db.write(result, "house")
    assert neo.snapshot() == before


def test_much_evidence_is_written_and_dropped_in_batches(neo, db, monkeypatch):
    monkeypatch.setattr(write_parameters, "MAX_LINKS", 5000)
    neo.rows("CREATE (:Account {account: 1}), (:Account {account: 2}), (:Phone)")
    neo.rows("CALL db.clearQueryCaches()")
    db.project(node_labels="Account", via="Phone")  # the server keeps the plans that it makes for one phone
    neo.rows("MATCH (phone:Phone) DELETE phone")
    neo.rows(
        "UNWIND range(1, 30000) AS i CALL (i) { CREATE (s:Phone {value: i}) WITH s MATCH (a:Account) "
        "CREATE (a)-[:USES]->(s) } IN TRANSACTIONS OF 1000 ROWS"
    )
    db.write(kp.find(db.project(node_labels="Account", via="Phone"), 1), "much")
    count = "MATCH ()-[e:KPLEX_EVIDENCE]->() RETURN count(e)"
    assert neo.value(count) == 30000
    assert len(read_run(db, "much").groups[0].evidence.shared) == len(db.query("evidence")) == 30000
    drop_run(db, "much")
    assert (neo.value(count), neo.value("MATCH (n) RETURN count(n)")) == (0, 30002)


def test_the_procedures_take_via(local):
    servers.required_plugin_jar()
    rings.create(local, rings.story())
    local.rows("MATCH (a {value: '1 Long Road'}) SET a.name = date('2020-01-02')")
    config = {"nodeLabels": "Account", "via": ["Phone", "Address"], "maxViaDegree": 20, "k": 2, "key": "account"}
    [summary] = local.rows("CALL kplex.find.write('java', $config)", config=config | {"top": "all", "minShared": 1})
    assert (summary["groups"], summary["skippedCount"]) == (2, 1)
    with local.connect() as db:
        db.write(kp.find(db.project(**ACCOUNTS), 2, top="all"), "python")
        java, python = ((stored_groups(db, name), read_run(db, name).searched.via) for name in ("java", "python"))
        assert java == python
        rows = local.value("CALL kplex.query('evidence', {run: 'java'}) YIELD row RETURN collect(row)")
        assert rows == db.query("evidence", run="python")
    around = (
        "MATCH (a {account: 'R1'}) CREATE (a)-[:USES]->(:Phone)<-[:USES]-(:Account {account: 'new'}) "
        "WITH a MATCH (n {account: 'new'}) CALL kplex.find.stream({nodeLabels: 'Account', via: 'Phone', k: 1, "
        "containing: n}) YIELD node RETURN collect(node.account)"
    )
    assert sorted(local.value(around)) == ["R1", "new"]  # it sees the caller's own changes
    for wrong, said in [
        ({"via": "Phon"}, "Did you mean 'Phone'"),
        ({"mutual": True}, "'mutual' applies to direct"),
        ({"relWhere": "year"}, "'relWhere' takes PROPERTY"),
        ({"via": None}, "'maxViaDegree' needs 'via'"),
        ({"minShared": "2"}, "'minShared' must be a whole number"),
    ]:
        with pytest.raises(Exception, match=said):
            local.rows("CALL kplex.find.stats($config)", config=config | wrong)
