"""Python and the plugin follow one protocol, so each fault must end the same way from both."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import rings
import samples
import servers
from neo4j.exceptions import Neo4jError
from stored import drop_run, load

import kplex_graphdb as kp
from kplex_graphdb.store import protocol
from kplex_graphdb.support.cypher import statement

VALUES = "MATCH (n:Person) WHERE n.number IS NOT NULL RETURN count(n)"


@pytest.fixture
def neo(local):
    servers.required_plugin_jar()
    return local


def test_each_problem_that_a_statement_can_return_has_a_message():
    returned = set()
    for step in (step for steps in protocol.STEPS.values() for step in steps):
        if "AS problem" in (text := statement(f"store/{step.name}")):
            returned.update(re.findall(r"'([a-z ]+)'", text.rpartition("\nRETURN")[2]))
    assert returned == set(protocol._PROTOCOL["problems"])


@pytest.mark.parametrize("writer", ["python writes", "python drops", "the plugin writes", "the plugin drops"])
def test_any_writer_repairs_a_property_that_a_dead_one_left_half_set(neo, db, writer):
    neo.add(samples.clique("abcd"))
    result = kp.find(db.project(key="name"), 1)
    db.write(result, "half", property="number")
    db.write(result, "other")
    neo.rows(
        "MATCH (run {name: 'half'}), (n:Person) WHERE n.name < 'c' SET run.propertyPending = true, n.number = null"
    )
    assert neo.value(VALUES) == 2
    {
        "python writes": lambda: db.write(result, "other"),
        "python drops": lambda: drop_run(db, "other"),
        "the plugin writes": lambda: neo.rows("CALL kplex.find.write('other', {k: 1})"),
        "the plugin drops": lambda: neo.rows("CALL kplex.runs.drop('other')"),
    }[writer]()
    assert (neo.value(VALUES), neo.value("MATCH (run:KPlexRun) RETURN count(run.propertyPending)")) == (4, 0)


def test_a_property_that_cannot_be_repaired_does_not_block_the_plugin(neo, db):
    neo.add(samples.clique("abcd"))
    db.write(kp.find(db.project(key="name"), 1), "half", property="number")
    neo.rows("MATCH (run:KPlexRun), (n:Person) SET run.propertyPending = true, n.number = null")
    neo.rows("CREATE CONSTRAINT one_each FOR (n:Person) REQUIRE n.number IS UNIQUE")
    try:
        assert neo.value("CALL kplex.find.write('other', {k: 1}) YIELD size") == 4
    finally:
        neo.rows("DROP CONSTRAINT one_each")


@pytest.mark.slow
def test_the_plugin_repairs_only_what_fits_its_transaction(neo, db):
    for triangles, repaired in ((3333, 9999), (3334, 0)):
        edges = [pair for i in range(triangles) for pair in samples.clique(range(3 * i, 3 * i + 3))]
        load(db, kp.Graph.from_edges(edges), "Person", "KNOWS", "name")
        db.write(kp.find(db.project(key="name"), 1, top="all"), "half", property="number")
        neo.rows("MATCH (run:KPlexRun {name: 'half'}) SET run.propertyPending = true")
        neo.rows("MATCH (n:Person) CALL (n) { SET n.number = null } IN TRANSACTIONS")
        assert (neo.value("CALL kplex.find.write('other', {k: 1}) YIELD size"), neo.value(VALUES)) == (3, repaired)
    drop_run(db, "other")
    assert neo.value(VALUES) == 3 * 3334


def test_both_refuse_a_run_whose_shared_node_has_gone(neo, db):
    rings.create(neo, rings.story())
    result = kp.find(db.project(node_labels="Account", key="account", via="Phone"), 1)
    db.write(result, "other")
    write = "CALL kplex.find.write('ring', {nodeLabels: 'Account', key: 'account', via: 'Phone', k: 1})"
    with ThreadPoolExecutor(1) as pool, neo.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CALL kplex.runs.drop('other')").consume()  # holds the writers' lock
        call = pool.submit(neo.rows, write)
        servers.eventually(lambda: neo.rows("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'"))
        tx.run("MATCH (phone {value: '555-0100'}) DETACH DELETE phone").consume()
        tx.commit()
    with pytest.raises(kp.GraphChangedError, match="no longer has the shared node") as error:
        db.write(result, "ring")
    assert isinstance(call.exception(), Neo4jError) and str(error.value) in call.exception().message
    assert neo.value("RETURN COUNT { (:KPlexRun|KPlexStaged|KPlex) }") == 0


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("add-groups", "a member has been deleted"),
        ("add-evidence", "a shared node has been deleted"),
        ("add-members", "a member has been deleted"),
        ("add-cores", "a core has been deleted"),
    ],
)
def test_a_statement_that_adds_too_little_says_so(neo, db, name, said):
    """The counts are checked in the statements, so neither writer can leave a check out."""
    node = neo.value("CREATE (n:KPlexStaged {token: 'mine'}) RETURN elementId(n)")
    gone = node.rpartition(":")[0] + ":99999999"
    row = {"properties": {}, "members": [{"id": gone, "properties": {}}], "id": gone, "ids": [gone], "names": [1]}
    [step] = [step for step in protocol.STEPS["write"] if step.name == name]
    with pytest.raises(kp.GraphChangedError, match=said):
        db._connection.write(
            lambda tx: protocol.Protocol(token="mine").run(tx, step, [row | {"group": node, "community": gone}])
        )
