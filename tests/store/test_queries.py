import csv
import io

import pytest
import samples

import kplex_graphdb as kp

EDGES = [
    *samples.clique("abcdef"),
    *samples.clique("efghi"),
    ("a", "g"),
    ("x", "a"),
    ("x", "b"),
    ("x", "c"),
    ("y", "a"),
]


@pytest.fixture(params=["direct", "via"])
def stored(request, neo, db):
    """Two overlapping cliques, linked directly or through a phone for each pair."""
    neo.add(EDGES)
    neo.add([("y", "b"), ("y", "c")], kind="OWES")
    neo.rows("MATCH (n) SET n.upper = toUpper(n.name)")
    options = {}
    if request.param == "via":
        neo.rows("MATCH (a)-[r:KNOWS]->(b) CREATE (a)-[:KNOWS]->(:Phone)<-[:KNOWS]-(b) DELETE r")
        neo.rows("CREATE (hub:Phone) WITH hub MATCH (n:Person) CREATE (n)-[:KNOWS]->(hub)")
        neo.add([("y", "d"), ("y", "e")])
        options = {"via": "Phone", "max_via_degree": 5}
    graph = db.project(node_labels="Person", relationship_types="KNOWS", key="name", show="upper", **options)
    db.write(kp.find(graph, 1, top=2, overlap=2), "two", member_label=False)  # no query may need the label
    db.write(kp.find(graph, 1, containing="x"), "other", member_label=False)


@pytest.mark.usefixtures("stored")
def test_each_query(db):
    def rows(name, *columns, **options):
        return sorted(tuple(row[column] for column in columns) for row in db.query(name, run="two", **options))

    assert rows("members", "rank", "member", "caption") == [
        (rank, name, name.upper()) for rank, names in ((1, "abcdef"), (2, "efghi")) for name in names
    ]
    assert rows("summary", "rank", "size", "edges", "optimal") == [(1, 6, 15, True), (2, 5, 10, True)]
    assert rows("of-node", "rank", "innerDegree", node="e") == [(1, 5), (2, 4)]
    assert rows("of-node", node="y") == []
    [overlap] = db.query("overlap", run="two")
    assert (overlap["shared"], sorted(overlap["members"]), sorted(overlap["captions"])) == (2, ["e", "f"], ["E", "F"])
    assert rows("fringe", "rank", "outsider", "links") == [
        *[(1, "g", 3), (1, "h", 2), (1, "i", 2), (1, "x", 3)],
        *[(2, "a", 3), (2, "b", 2), (2, "c", 2), (2, "d", 2)],
    ]
    assert rows("bridges", "rank", "member", "otherRank", "links") == [
        *[(1, "a", 2, 1), (1, "e", 2, 3), (1, "f", 2, 3)],
        *[(2, "e", 1, 4), (2, "f", 1, 4), (2, "g", 1, 1)],
    ]
    assert [row["member"] for row in db.query("members", run="other") if row["anchor"]] == ["x"]
    for name, options, message in [
        ("members", {}, "Choose a run with `run`"),
        ("member", {}, "Did you mean 'members'"),
        ("of-node", {"run": "two", "node": "nobody"}, "no node"),
        ("of-node", {"run": "two", "node": "9E3452"}, "is '9E3452'"),
    ]:
        with pytest.raises(kp.InputError, match=message):
            db.query(name, **options)


def test_a_name_like_a_formula_stays_text(kplex, neo, db):
    neo.add(samples.clique(["=1+1", "@x", 'a,"b"']))
    db.write(kp.find(db.project(key="name"), 1), "core")
    rows = list(csv.DictReader(io.StringIO(kplex("query", "members", "--csv", env=neo.env).stdout)))
    assert sorted(row["member"] for row in rows) == ["'=1+1", "'@x", 'a,"b"']
    pasted = kplex("query", "members", "--cypher").stdout
    assert len(neo.rows(pasted, run="core")) == 3
