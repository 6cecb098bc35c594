"""The filters in Neo4j: in a pull, in the procedures, and in what follows a stored run's links."""

import itertools
import json
import random
from collections import Counter

import networkx as nx
import pytest
import ratings
import rings
import servers
from ratings import shape
from stored import drop_run, read_run

import kplex_graphdb as kp
from kplex_graphdb.read.pull import arcs

PEOPLE = {"node_labels": "Person", "relationship_types": "RATED", "key": "id"}


def in_a_procedure(neo, config):
    """The number of nodes and the set of edges, taken from a listing of the maximal cliques."""
    config = {"nodeLabels": "Person", "relationshipTypes": "RATED", "k": 1, **config}
    cliques = neo.value(
        "CALL kplex.enumerate.stream($config) YIELD nodes RETURN collect([n IN nodes | n.id])",
        config=config | {"minSize": 2},
    )
    count = neo.value("CALL kplex.find.stats($config) YIELD nodeCount RETURN nodeCount", config=config)
    return count, {frozenset(pair) for clique in cliques for pair in itertools.combinations(clique, 2)}


def assert_followed(db, result, graph):
    """`fringe` and `bridges` see the links of this graph."""
    db.write(result, "run")
    groups = dict(enumerate((set(group.members) for group in result.groups), 1))
    fringe = {
        (rank, v, len(members & set(graph[v])))
        for rank, members in groups.items()
        for v in set(graph) - members
        if len(members & set(graph[v])) >= max(2, len(members) / 3)
    }
    bridges = Counter(
        (rank, v, other)
        for (rank, members), (other, theirs) in itertools.permutations(groups.items(), 2)
        for v in members
        for _ in (theirs - members) & set(graph[v])
    )
    assert {(row["rank"], row["outsider"], row["links"]) for row in db.query("fringe")} == fringe
    assert {(row["rank"], row["member"], row["otherRank"]): row["links"] for row in db.query("bridges")} == bridges
    return bool(fringe and bridges)


def test_the_same_conditions_on_a_file_a_frame_a_pull_a_procedure_and_the_queries(local, tmp_path):
    """Each must see the graph that plain code makes. The queries follow a write, which checks the conditions too."""
    servers.required_plugin_jar()
    rng, given, sizes, telling = random.Random(1), ratings.sample(1), set(), 0
    given.create(local)
    before, table, file = (
        local.snapshot(),
        given.write_csv(tmp_path / "rows.csv"),
        given.write_json(tmp_path / "all.json"),
    )
    with local.connect() as db:
        for chosen in (ratings.choice(rng) for _ in range(40)):
            options, (nodes, links) = chosen.options(), chosen.graph(given)
            graphs = [pulled := db.project(**PEOPLE, **options), kp.read_graph(file, **options)]
            if not chosen.node_where:
                graphs += [kp.read_graph(table, **options), kp.Graph.from_table(given.rows, **options)]
            assert list(map(shape, graphs)) == [(nodes, links)] * len(graphs), chosen
            assert in_a_procedure(local, chosen.config()) == (len(nodes), links), chosen
            tallies = [[(t.name, t.kept, t.left_out) for t in graph._inner.tallies] for graph in graphs]
            assert tallies == tallies[:1] * len(graphs)
            sizes.add(len(links))
            telling += assert_followed(db, kp.find(pulled, 1, top=3, min_size=2), nx.Graph(list(map(tuple, links))))
        drop_run(db, "run")
    assert len(sizes) > 10 and telling > 8
    assert local.snapshot() == before


def test_each_type_of_time_is_compared_as_an_instant(neo, db):
    given = ratings.sample(2, nodes=40, rows=60)
    given.create(neo)
    values = [ratings.DAYS[1], ratings.NOON.replace(tzinfo=None), ratings.NOON.astimezone(ratings.ZONES[2])]
    for condition in itertools.product(("since", "at", "seen"), ratings.OPERATORS, values):
        chosen = ratings.Choice([], [condition], False, None)
        assert shape(db.project(**PEOPLE, **chosen.options())) == chosen.graph(given), condition


def test_iso_text_and_mixed_types(neo, db, caplog):
    neo.rows(
        "UNWIND [['a', '2013-01-01'], ['b', '2012-12-31T23:00'], ['c', date('2014-01-01')], ['d', 7], ['e', [1]], "
        "['f', 0.0 / 0.0], ['g', datetime('2013-01-01T01:00[Europe/Oslo]')]] AS p CREATE ({id: p[0], x: p[1]})"
    )
    expected = {"x >= 2013-01-01": "acg", "x = 2013-01-01": "ag", "x != '7.5'": "abd", "x = 7": "d"}
    assert {each: "".join(sorted(db.project(key="id", node_where=each).nodes())) for each in expected} == expected
    assert caplog.text.count("such as '2012-12-31T23:00'") == 1  # for =, where a day's midnight would be missed


def test_a_hub_is_filtered_in_parts(neo, db, monkeypatch):
    monkeypatch.setattr(arcs, "EDGES_PER_RECORD", 8)
    given = ratings.sample(3)
    given.create(neo)
    chosen = ratings.Choice([], [("rating", ">", 1)], False, 2)
    graph = db.project(**PEOPLE, **chosen.options())
    assert shape(graph) == chosen.graph(given)
    assert graph._inner.tallies[0][-2:] == (kept := len(chosen.kept(given)[1]), len(given.rows) - kept)


def test_the_short_cuts_stay_sound(neo, db):
    rng, given, smaller = random.Random(4), ratings.sample(4, nodes=30, rows=260), 0
    given.create(neo)
    for chosen in (ratings.choice(rng) for _ in range(25)):
        nodes, links = chosen.graph(given)
        whole = nx.empty_graph(nodes)
        whole.add_edges_from(map(tuple, links))
        best = kp.find(whole, 2).size
        for question in [{"min_size": max(best, 1)}, *({"containing": v} for v in sorted(nodes)[:2])]:
            part = db.project(**PEOPLE, **chosen.options(), k=2, **question)
            assert kp.find(part, 2, **question).size == kp.find(whole, 2, **question).size, (chosen, question)
            smaller += part.node_count < len(nodes)
    assert smaller > 10


def test_with_via_the_conditions_test_members_and_their_relationships(neo, db):
    telling = 0
    for seed in range(6):
        rows = [row | {"odd": row["account"] % 4 > 0} for row in rings.random_rows(seed)]
        rings.create(neo.clear(), rows)
        options = {"key": "account", "via": ["Phone", "Address"], "max_via_degree": 4}
        options |= {"node_where": "odd = true", "rel_where": "year > 2020"}
        graph, kept = db.project(node_labels="Account", **options), [r for r in rows if r["odd"] and r["year"] > 2020]
        assert shape(graph) == shape(kp.Graph.from_table(rows, **options))
        rings.check_evidence(result := kp.find(graph, 1, top=3, min_size=2), kept, 1, 4)
        telling += assert_followed(db, result, nx.Graph(graph.edges()))
        near = db.project(node_labels="Account", **options, k=1, containing=(anchor := result.members[0]))
        rings.check_evidence(around := kp.find(near, 1, containing=anchor), kept, 1, 4, is_whole=False)
        assert around.size == result.size
    assert telling


TRIANGLE = """
CREATE (a:Person {id: 1, age: 20}), (b:Person {id: 2, age: 20}), (c:Person {id: 3, age: 20}), (:Person {id: 4, age: 9})
WITH [a, b, c] AS all UNWIND all AS u UNWIND all AS v WITH u, v WHERE u <> v CREATE (u)-[:RATED {rating: 5}]->(v)
"""
FIRST = "MATCH (a {id: 1})-[r:RATED]->({id: 2}), (a)<-[back:RATED]-({id: 2})"


@pytest.mark.parametrize(
    ("options", "change"),
    [
        ({"node_where": "age >= 18"}, "SET a.age = 17"),
        ({"node_where": "age >= 18"}, "REMOVE a.age"),
        ({"rel_where": "rating > 0"}, "SET r.rating = -1, back.rating = -1"),
        ({"mutual": True}, "DELETE r"),
        ({"min_rels": 2, "rel_where": "rating > 0"}, "SET r.rating = 0"),
    ],
)
def test_a_write_checks_its_members_under_the_filters(options, change, neo, db):
    neo.rows(TRIANGLE)
    result, unfiltered = (kp.find(db.project(**PEOPLE, **each), 1) for each in (options, {}))
    db.write(result, "before")
    neo.rows(f"{FIRST} {change}")
    with pytest.raises(kp.GraphChangedError):
        db.write(result, "after")
    db.write(unfiltered, "unfiltered")
    versions = neo.rows("MATCH (run:KPlexRun) RETURN run.name AS name, run.schemaVersion AS version ORDER BY name")
    assert [tuple(row.values()) for row in versions] == [("before", 2), ("unfiltered", 1)]


def test_a_run_keeps_its_filters(kplex, neo, db, tmp_path):
    neo.rows(TRIANGLE)
    flags = ["--node-where", "age>=18", "--rel-where", "rating != 1", "--mutual", "--min-rels", 2]
    found = json.loads(kplex("find", "-k", 1, "--key", "id", *flags, "--write", "r", "--json", env=neo.env).stdout)
    stored = json.loads(kplex("runs", "show", "r", "--json", env=neo.env).stdout)
    assert [stored[name] for name in ("nodeWhere", "relWhere", "mutual", "minRels", "filters")] == [
        ["age>=18"],
        ["rating != 1"],
        True,
        2,
        found["filters"],
    ]
    assert read_run(db, "r").searched.projection.filters.min_rels == 2
    kplex("report", "-o", tmp_path / "r.html", env=neo.env)
    assert "Kept 3 nodes where age&gt;=18, and left out 1." in (tmp_path / "r.html").read_text()
    assert db.query("of-node", node=4) == []


def test_mistakes_are_named(kplex, neo, db):
    neo.rows(TRIANGLE)
    for options, said in [
        ({"node_where": "Age > 1"}, "Did you mean 'age'"),
        ({"rel_where": "age > 1"}, "no relationship of this graph has the property 'age'"),
        ({"rel_where": "rating > high"}, "holds numbers"),
        ({"node_where": "age > 18", "k": 1, "containing": 4}, "leaves out the node 4"),
    ]:
        with pytest.raises(kp.InputError, match=said):
            db.project(**PEOPLE, **options)
    with pytest.raises(kp.InputError, match="takes no filter"):
        db.project(query="MATCH (source)--(target) RETURN source, target", mutual=True)
    flags = ["--rel-where", "rating > 0", "--rel-where", "rating > 5"]
    assert "'rating > 5' keeps no relationship" in kplex("find", "-k", 1, *flags, env=neo.env).stderr


def test_a_condition_stays_data(neo, db):
    name, value = "a`) DETACH DELETE a // \\u0060", "x' OR 1=1 //\\"
    neo.rows("CREATE (n:Person {id: 1}), (:Person {id: 2}) SET n += $more", more={name: value})
    graph = db.project(node_labels="Person", key="id", node_where=f"`{name.replace('`', '``')}` = {value}")
    db.write(kp.find(graph, 1), "odd")
    assert (graph.nodes(), db.query("fringe")) == ([1], [])
