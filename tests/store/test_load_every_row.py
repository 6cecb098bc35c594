"""`kplex load --every-row`."""

import json
import random
from collections import Counter
from datetime import date

import networkx as nx
import ratings

import kplex_graphdb as kp

ROWS = "MATCH (a)-[r]->(b) RETURN collect([a.id, b.id, properties(r)])"


def added(kplex, neo, file, *flags):
    return tuple(json.loads(kplex("load", file, "--every-row", *flags, "--json", env=neo.env).stdout)["added"].values())


def counted(rows):
    """With each value's type."""

    def native(value):
        return value.to_native() if hasattr(value, "to_native") else value

    return Counter((a, b, frozenset((k, type(native(v)), native(v)) for k, v in of.items())) for a, b, of in rows)


def test_rows_arrive_typed_and_a_second_load_makes_the_shortfall(kplex, neo, db, tmp_path):
    given = ratings.sample(1)
    given.rows.extend(given.rows[:30] * 2)
    file = given.write_csv(tmp_path / "rows.csv")
    wanted = counted((r["source"], r["target"], {k: r[k] for k in ratings.OF_ROWS if k in r}) for r in given.rows)
    assert added(kplex, neo, file) == (len(given.nodes), len(given.rows))
    assert counted(neo.value(ROWS)) == wanted
    assert added(kplex, neo, file) == (0, 0)
    lost = neo.value("MATCH ()-[r]->() WHERE id(r) % 3 = 0 DELETE r RETURN count(r)")
    assert added(kplex, neo, file) == (0, lost)
    assert counted(neo.value(ROWS)) == wanted
    neo.rows("MATCH ()-[r]->() WITH r LIMIT 2 SET r.mine = [1]")
    assert "2 LINK relationships in the database match no row" in kplex("load", file, "--every-row", env=neo.env).stderr
    assert neo.value("MATCH ()-[r]->() RETURN count(r)") == len(given.rows) + 2
    neo.rows("MATCH ()-[r {mine: [1]}]->() DELETE r")
    rng = random.Random(1)
    for chosen in (ratings.choice(rng, with_nodes=False) for _ in range(10)):
        assert ratings.shape(db.project(key="id", **chosen.options())) == chosen.graph(given), chosen


def test_a_column_has_one_type(kplex, neo, tmp_path):
    (file := tmp_path / "odd.csv").write_text(
        "from,to,zip,phone,long,score,day,a `b`,a `b`,\n"
        "a,b,007,+4712345678,12345678901234567890123,+1,2024-02-29,1,x,y\n"
        "b,c,12,+4712345679,1,NA,2024-02-30,n,,\n"
    )
    added(kplex, neo, file, "--columns", "from,to")
    first, second = (properties for _, _, properties in sorted(neo.value(ROWS)))
    assert first == {
        "zip": "007",
        "phone": "+4712345678",
        "long": "12345678901234567890123",
        "score": 1,
        "day": "2024-02-29",
        "a `b`": "1",
        "column9": "x",
    }
    assert second == {"zip": "12", "phone": "+4712345679", "long": "1", "day": "2024-02-30", "a `b`": "n"}


def test_new_nodes_get_their_attributes_and_an_undirected_edge_comes_once(kplex, neo, tmp_path):
    graph = nx.Graph([("a", "b", {"since": "2020-01-02"})])
    nx.set_node_attributes(graph, {"a": 30, "b": 40}, "age")
    nx.write_graphml(graph, file := tmp_path / "graph.graphml")
    neo.rows("CREATE (:Node {name: 'a', age: 1})")
    assert added(kplex, neo, file, "--key", "name") == (1, 1)
    assert neo.value("MATCH (n) WITH n ORDER BY n.name RETURN collect(properties(n))") == [
        {"name": "a", "age": 1},
        {"name": "b", "age": 40},
    ]
    assert neo.value("MATCH ()-[r]->() RETURN r.since") == date(2020, 1, 2)
    (metis := tmp_path / "graph.metis").write_text("3 2 1\n2 5\n1 5 3 7\n2 7\n")
    assert added(kplex, neo.clear(), metis) == (3, 2)
    assert sorted(neo.value(ROWS)) == [[1, 2, {"weight": 5}], [2, 3, {"weight": 7}]]


def test_with_via_each_row_is_a_relationship_to_its_value(kplex, neo, db, tmp_path):
    (file := tmp_path / "logins.csv").write_text(
        "user,ip,year,age\na,x,2020,\na,x,2024,30\nb,x,2024,40\nc,x,2020,50\nd,,2024,9\n"
    )
    assert [added(kplex, neo, file, "--key", "user", "--via", "ip") for _ in range(2)] == [(5, 4), (0, 0)]
    options = {"key": "user", "via": "ip", "rel_where": "year > 2020", "node_where": "age > 18"}
    assert db.project(node_labels="Node", **options).edges() == kp.read_graph(file, **options).edges() == [("a", "b")]
    assert neo.value("MATCH (n {user: 'a'}) RETURN properties(n)") == {"user": "a", "age": 30}


def test_wide_rows_keep_to_the_servers_memory(kplex, neo, tmp_path):
    header = ",".join(["source", "target", "text", *(f"c{i}" for i in range(40))])
    rows = (f"{i % 50},{i % 47},{'long ' * 2000 * (i < 1500)}x,{','.join([str(i)] * 40)}" for i in range(6000))
    (file := tmp_path / "wide.csv").write_text("\n".join([header, *rows]))
    assert [added(kplex, neo, file) for _ in range(2)] == [(50, 6000), (0, 0)]
    neo.rows("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 100 ROWS")
