"""Shared neighbours, queries, and pulling only what a question needs."""

import itertools
import random
import re

import pytest
import samples
from exhaustive import pairs_of, random_graph
from stored import load

import kplex_graphdb as kp

PEOPLE = {"node_labels": "Person", "key": "name"}
ACCOUNTS = {"node_labels": "Account", "key": "id", "via": ["Phone", "Address"]}


def test_a_partial_pull_gives_the_same_answer(neo, db):
    rng, smaller = random.Random(0), 0
    for _ in range(4):
        neo.clear()
        pairs = pairs_of(random_graph(rng, 30, rng.choice([0.06, 0.12, 0.2])))
        load(db, kp.Graph.from_edges(pairs), "Person", "KNOWS", "name")
        whole = db.project(**PEOPLE)
        for _ in range(20):
            question = {"k": rng.randint(1, 4), "min_size": rng.choice([None, rng.randint(2, 8)])}
            question |= {"containing": rng.sample(whole.nodes(), rng.choice([0, 1, 1, 2]))}
            question |= {"model": rng.choice(["plex", "plex", "defective", "club"])}
            part = db.project(**PEOPLE, **question)
            smaller += part.node_count < whole.node_count
            assert kp.find(part, **question).size == kp.find(whole, **question).size
    assert smaller > 25


def test_a_partial_pull_refuses_other_questions(neo, db):
    neo.add(samples.clique("abc") + samples.clique("vwxyz"))
    around = db.project(**PEOPLE, k=2, containing="a")
    assert (sorted(around.nodes()), kp.find(around, 2, containing="a").size) == (list("abc"), 3)
    large = db.project(**PEOPLE, k=1, min_size=4)
    assert (sorted(large.nodes()), kp.count_plexes(large, 1, min_size=5)) == (list("vwxyz"), 1)
    for graph, question in [
        (around, {"k": 2}),
        (around, {"k": 2, "containing": "b"}),
        (around, {"k": 5, "containing": "a"}),
        (around, {"k": 2, "containing": "a", "top": 2, "min_size": 2}),
        (large, {"k": 1, "top": "all"}),
        (large, {"k": 2, "min_size": 4}),
    ]:
        with pytest.raises(kp.InputError, match="pulled for one question"):
            kp.find(graph, **question)
    with pytest.raises(kp.InputError, match="no node whose name is 'q'"):
        db.project(**PEOPLE, k=2, containing="q")


def test_a_ring_beside_a_crowded_address(neo, db, caplog):
    neo.rows(
        "CREATE (hub:Address {street: 'Main'}) WITH hub UNWIND range(0, 4999) AS i "
        "CREATE (:Account {id: i})-[:HAS]->(hub)"
    )
    neo.rows(
        "UNWIND $pairs AS p MATCH (a:Account {id: p[0]}), (b:Account {id: p[1]}) "
        "CREATE (a)-[:HAS]->(:Phone)-[:HAS]->(b)",
        pairs=samples.clique(range(8)),
    )
    result = kp.find(db.project(**ACCOUNTS), 2)
    assert sorted(result.members) == list(range(8))
    assert "the Address 'Main'" in caplog.text
    assert "the Address 'Main' (5,000)" in caplog.text
    assert db.project(**ACCOUNTS, k=2, containing=[3]).node_count == 8
    db.write(result, "ring")
    run = neo.value("MATCH (r:KPlexRun) RETURN r {.viaLabels, .minShared, .maxViaDegree}")
    assert run == {"viaLabels": ["Phone", "Address"], "minShared": 1, "maxViaDegree": 1000}


def test_shared_neighbours_agree_with_sets(neo, db):
    rng = random.Random(1)
    held = [(rng.randrange(20), rng.randrange(12)) for _ in range(70)]
    neo.rows(
        "UNWIND $held AS h MERGE (a:Account {id: h[0]}) MERGE (p:Phone {n: h[1]}) CREATE (a)-[:HAS]->(p)", held=held
    )
    neo.rows("MATCH (a:Account), (b:Account) WHERE a.id = b.id + 1 CREATE (a)-[:HAS]->(b), (:Address)")
    holders = [{account for account, phone in held if phone == number} for number in range(12)]
    for least, most in itertools.product((1, 2), (4, 6, 1000)):
        wanted = [
            (u, v)
            for u, v in samples.clique(range(20))
            if sum({u, v} <= h and len(h) <= most for h in holders) >= least
        ]
        whole = db.project(**ACCOUNTS, min_shared=least, max_via_degree=most)
        assert sorted(tuple(sorted(edge)) for edge in whole.edges()) == wanted
        question = {"k": 2, "containing": [held[0][0]]}
        part = db.project(**ACCOUNTS, min_shared=least, max_via_degree=most, **question)
        assert kp.find(part, **question).size == kp.find(whole, **question).size


def test_a_query_chooses_the_graph(neo, db):
    neo.add([*samples.clique("abcd"), ("d", "e")])
    text = (
        "MATCH (source) WHERE source.name <> $skip OPTIONAL MATCH (source)-->(target) RETURN source, target // all\n;"
    )
    graph = db.project(query=text, param={"skip": "a"}, key="name")
    assert (graph.node_count, graph.edge_count) == (4, 4)
    db.write(kp.find(graph, 1), "chosen")
    assert sorted(row["member"] for row in db.query("members")) == list("bcd")
    assert db.project(query="MATCH (source)--(target) RETURN source, target").node_count == 5
    for name in ("fringe", "bridges"):
        with pytest.raises(kp.InputError, match=f"{name} follows the links"):
            db.query(name)


ROWS = "MATCH (source)-[r]->(target)"


@pytest.mark.parametrize(
    ("text", "is_packed"),
    [
        (f"CYPHER 5 {ROWS} RETURN source, target", True),
        (f"// mine\ncypher runtime = slotted /* and */ CYPHER 5 {ROWS} RETURN source, target", True),
        (f"CYPHER 5 runtime=slotted planner=cost\n{ROWS} RETURN source, target;", True),
        (f"{ROWS} RETURN source, target, r.x", True),
        (f"{ROWS} RETURN source.name, source, 1 + r.x AS `r.y`, r.x, target, count(*) ORDER BY r.x LIMIT 9", True),
        (f"{ROWS} RETURN source, target, 'r.x, ' AS decoy, r.x", False),
        (f"{ROWS} RETURN *, r.`a b` // why", True),
        (f"{ROWS} RETURN source, target, r.x UNION {ROWS} RETURN source, target, r.x", False),
        (f"{ROWS} RETURN source, target; // the end", False),
    ],
)
def test_valid_cypher_is_taken(neo, db, caplog, text, is_packed):
    neo.add(samples.clique("abc"))
    graph = db.project(query=text, key="name")
    assert sorted(map(sorted, graph.edges())) == list(map(list, samples.clique("abc")))
    assert ("one by one" not in caplog.text) == is_packed


@pytest.mark.parametrize("mistake", ["WHERE r.wieght > 0", "WHERE source:Persn", "WHERE (source)-[:KNWS]-()"])
def test_a_mistyped_query_keeps_the_stored_run(kplex, neo, db, mistake):
    neo.add(samples.clique("abc"))
    db.write(kp.find(db.project(), 1), "core")
    before, text = neo.snapshot(), f"{ROWS} {mistake} RETURN source, target"
    for command in ("find", "enumerate"):
        done = kplex(command, "-k", 1, "--query", text, "--write", "core", env=neo.env, status=2)
        assert re.search("warns.*(wieght|Persn|KNWS)", done.stderr)
    with pytest.raises(kp.InputError, match="Nothing was written"):
        db.write(kp.find(db.project(query=text), 1), "core")
    assert neo.snapshot() == before


def test_a_query_that_is_empty_or_only_warned_of_is_still_written(neo, db, caplog):
    neo.add(samples.clique("abc"))
    for condition, size in [("source.name = 'nobody'", 0), ("r.nevr IS NULL", 3)]:
        db.write(kp.find(db.project(query=f"{ROWS} WHERE {condition} RETURN source, target"), 1), "core")
        assert (len(db.query("members")), "warns" in caplog.text) == (size, bool(size))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("MATCH (source)-->(target) SET source.x = 1 RETURN source, target", "writes"),
        ("CREATE (:Person)", "writes"),
        ("CYPHER 5 MATCH (source)-->(target) DELETE source RETURN source, target, 1", "writes"),
        ("EXPLAIN MATCH (source)-->(target) RETURN source, target", "Leave EXPLAIN out"),
        ("MATCH (a)-->(b) RETURN a AS source, 5 AS target; // as written", "whole nodes"),
        ("MATCH (a)-->(b) RETURN a, b", "`source` and `target`"),
        ("MATCH (a)-->(b) RETURN a.name AS source, b.name AS target", "whole nodes"),
        ("MATCH (a)-[r]->(b) RETURN a AS source, r AS target", "whole nodes"),
        ("MATCH (a) RETURN a AS source, 5 AS target", "whole nodes"),
        ("MATCH (source)-->(target) RETURN source, target } CREATE (n) CALL () { RETURN 1", "refused"),
    ],
)
def test_bad_queries(neo, db, text, message):
    neo.add([("a", "b")])
    before = neo.snapshot()
    with pytest.raises(kp.InputError, match=message):
        db.project(query=text)
    assert neo.snapshot() == before
