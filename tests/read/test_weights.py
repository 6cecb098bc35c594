"""Weights from files, tables, other libraries and Neo4j, and what they do to communities."""

import json
import random
import re
import shlex
from collections import Counter
from decimal import Decimal

import graphblas as gb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from stored import read_run

import kplex_graphdb as kp
from kplex_graphdb.api.graph import unwrap
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.pull import arcs, id_scan

ROWS = [("a", "b", 2), ("b", "a", 0.5), ("a", "b", 1), ("b", "c", 0), ("c", "d", 7), ("d", "d", -1)]
SUMS, COUNTS = {"ab": 3.5, "bc": 0, "cd": 7}, {"ab": 3, "bc": 1, "cd": 1}
SIMPLE = nx.Graph([("a", "b", {"weight": 3.5}), ("b", "c", {"weight": 1.0}), ("c", "d", {"weight": 7.0})])


def weights_of(graph, **options):
    """The weight of each link, by the joined names of its ends. Both ends must agree."""
    inner, found = unwrap(graph, ReadOptions(**options)), {}
    names, sources = inner.nodes(), np.repeat(np.arange(inner.node_count), inner.adjacency.degrees)
    for v, w, weight in zip(sources, inner.adjacency.neighbours, inner.weights.tolist(), strict=True):
        assert found.setdefault("".join(sorted(map(str, (names[v], names[w])))), weight) == weight
    return found


def written(tmp_path, text, name="calls.csv"):
    (path := tmp_path / name).write_text(text)
    return path


def as_csv(rows, header="source,target,Minutes"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def test_a_link_weighs_the_sum_or_the_number_of_its_rows(tmp_path):
    path, frame = written(tmp_path, as_csv(ROWS)), pd.DataFrame(ROWS, columns=["source", "target", "minutes"])
    frame.to_parquet(tmp_path / "calls.parquet")
    plain = written(tmp_path, as_csv(ROWS, "").replace(",", " "), "calls.txt")
    for graph in (
        *(kp.read_graph(path, weight=name) for name in ("minutes", "Minutes", 3)),
        kp.read_graph(plain, weight="weight"),
        kp.read_graph(tmp_path / "calls.parquet", weight="minutes"),
        kp.Graph.from_table(frame, weight="minutes"),
    ):
        assert weights_of(graph) == SUMS
    assert weights_of(frame, weight="minutes") == SUMS
    assert weights_of(kp.read_graph(path, weight_by_count=True)) == COUNTS
    assert weights_of(kp.read_graph(path, weight="minutes", rel_where="minutes >= 1")) == {"ab": 3, "cd": 7}
    assert weights_of(kp.read_graph(path, weight="minutes", mutual=True)) == {"ab": 3.5}
    nodes = [{"id": name, "age": age} for age, name in enumerate("abcde")]
    assert weights_of(kp.read_graph(path, weight="minutes", nodes=nodes, node_where="age > 0")) == {"bc": 0, "cd": 7}


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.graphml", nx.write_graphml),
        ("g.gexf", nx.write_gexf),
        ("g.gml", nx.write_gml),
        ("g.net", nx.write_pajek),
        ("g.edgelist", nx.write_edgelist),
        ("g.json", lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))),
        ("g.csv", lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path)),
    ],
)
def test_graph_formats_have_weights(name, write, tmp_path):
    write(SIMPLE, path := tmp_path / name)
    graph = kp.read_graph(path, weight="weight", format="matrix" if name == "g.csv" else None)
    assert weights_of(graph) == {"ab": 3.5, "bc": 1, "cd": 7}


def test_an_edge_that_a_format_lists_twice_counts_once(tmp_path):
    metis = written(tmp_path, "3 2 1\n2 5\n1 5 3 2\n2 2\n", "g.metis")
    market = written(tmp_path, "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 2\n", "g.mtx")
    assert [weights_of(kp.read_graph(each, weight="weight")) for each in (metis, market)] == [{"12": 5, "23": 2}] * 2


def test_other_libraries_have_weights():
    multi = nx.MultiDiGraph((v, w, {"minutes": minutes}) for v, w, minutes in ROWS)
    for graph in (multi, igraph.Graph.from_networkx(multi)):
        assert (weights_of(graph, weight="minutes"), weights_of(graph, weight_by_count=True)) == (SUMS, COUNTS)
    matrix = nx.to_scipy_sparse_array(SIMPLE)
    for graph in (matrix, gb.io.from_scipy_sparse(matrix)):
        assert weights_of(graph, weight="weight") == {"01": 7, "12": 2, "23": 14}  # an entry is a directed edge
    for graph, said in (
        (multi, "No edge"),
        (matrix, "no attribute"),
        (kp.Graph.from_edges([(1, 2)]), "is read"),
    ):
        with pytest.raises(kp.InputError, match=said):
            kp.find_communities(graph, weight="calls")


def test_shared_values_are_counted():
    rows = [{"id": v, "phone": phone, "mail": mail} for v, phone, mail in ("a1x", "b1x", "c1y", "d2y")]
    graph = kp.Graph.from_table(rows, key="id", via=["phone", "mail"], weight_by_count=True)
    assert weights_of(graph) == {"ab": 2, "ac": 1, "bc": 1, "cd": 1}


@pytest.mark.parametrize(("cells", "expected"), [('"1.200,5";"3,25"', [1200.5, 3.25]), ("$1,200.50;$3", [1200.5, 3])])
def test_numbers_in_a_local_style(cells, expected, tmp_path):
    path = written(tmp_path, "from;to;sum\na;b;{}\nb;c;{}\n".format(*cells.split(";")))
    assert list(weights_of(kp.read_graph(path, weight="sum")).values()) == expected


def test_a_number_that_can_be_read_in_two_ways_is_refused(tmp_path):
    with pytest.raises(kp.InputError, match="unclear"):
        kp.read_graph(written(tmp_path, "from;to;sum\na;b;1,200\nb;c;950\n"), weight="sum")


def test_the_weight_shows_which_row_is_the_header(tmp_path):
    path = written(tmp_path, "employee,colleague,minutes\na,b,5\nb,c,\na,c,2\n")
    assert weights_of(kp.read_graph(path, weight="minutes", rel_where="minutes >= 0")) == {"ab": 5, "ac": 2}


@pytest.mark.parametrize("cell", [np.array([1, 2]), 10**400, Decimal("sNaN"), "3"])
def test_odd_objects_are_no_weights(cell):
    with pytest.raises(kp.InputError, match="from 1 to 2"):
        kp.find_communities(nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": cell})]), weight="w")


def suggested_filters(said):
    return shlex.split(re.search(r"--rel-where .*(?=\.$)", said.strip())[0])


@pytest.mark.parametrize("cells", [[""], ["NA"], ["-2"], ["long"], ["inf"], ["true"], ["long", "-2", ""]])
def test_a_bad_weight_is_named_with_the_filter_that_leaves_it_out(cells, kplex, tmp_path):
    rows = [("a", "b", 2), *(("b", f"x{at}", cell) for at, cell in enumerate(cells)), ("b", "c", 1)]
    command = ["communities", written(tmp_path, as_csv(rows, "source,target,all minutes")), "--weight", "all minutes"]
    said = kplex(*command, status=2).stderr
    assert "'b' to 'x0'" in said
    assert json.loads(kplex(*command, *suggested_filters(said), "--json").stdout)["graph"]["edges"] == 2


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("communities --weight minute", "Minutes"),
        ("communities --weight minutes --weight-by-count", "Choose one"),
        ("communities --weight minutes --key source --via target", "--weight-by-count"),
        ("find -k 2 --weight minutes", "--rel-where 'minutes >= 5'"),
        ("enumerate -k 2 --weight-by-count", "--rel-where"),
        ("sweep --weight minutes", "--rel-where"),
        ("reduce -k 2 --min-size 3 -o small.txt --weight minutes", "--rel-where"),
    ],
)
def test_mistakes(words, said, kplex, tmp_path):
    assert said in kplex(*words.split(), written(tmp_path, as_csv(ROWS)), status=2).stderr


def test_find_refuses_a_graph_with_weights(tmp_path):
    with pytest.raises(kp.InputError, match="rel_where"):
        kp.find(kp.read_graph(written(tmp_path, as_csv(ROWS)), weight="minutes"), 2)


def test_an_unused_column_of_numbers_is_mentioned(kplex, tmp_path):
    def hints(rows, *words):
        return re.findall("--weight .*", kplex(*words, written(tmp_path, as_csv(rows))).stderr)

    assert hints(ROWS, "communities") == ["--weight Minutes."]
    assert not hints(ROWS, "communities", "--weight-by-count") + hints(ROWS, "find", "-k", 1)
    assert not hints([("a", "b", "long")], "communities")


def test_weights_reveal_groups_whatever_their_unit_and_order():
    rng = random.Random(0)
    rows = [
        {"source": v, "target": w, "minutes": rng.expovariate(0.05 if v // 20 == w // 20 else 1)}
        for v, w in [*nx.complete_graph(100).edges] * 3
    ]
    found = kp.find_communities(rows, weight="minutes")
    assert sorted(sorted(each.members) for each in found.communities) == np.arange(100).reshape(5, 20).tolist()
    assert not found.to_dict()["little_structure"] and found.modularity < 0
    graph = nx.MultiGraph((row["source"], row["target"], {"weight": row["minutes"]}) for row in rows)
    expected = nx.community.modularity(graph, [each.members for each in found.communities])
    assert found.to_dict()["weighted_modularity"] == pytest.approx(expected, abs=1e-6)
    assert "weighted_modularity" not in kp.find_communities(rows).to_dict()
    fine = kp.find_communities(rows, weight="minutes", resolution=8).membership
    for unit in (60, 1e-300, 1e300):
        rng.shuffle(rows)
        scaled = [row | {"minutes": unit * row["minutes"]} for row in rows]
        assert kp.find_communities(scaled, weight="minutes", resolution=8).membership == fine


def test_one_huge_weight_does_not_hide_the_groups():
    graph = nx.complete_graph(40)
    nx.set_edge_attributes(graph, {(v, w): 3 if v // 10 == w // 10 else 1 for v, w in graph.edges} | {(0, 1): 1e9}, "w")
    found = kp.find_communities(graph, weight="w")
    assert [each.size for each in found.communities] == [10] * 4 and not found.to_dict()["little_structure"]


def test_random_weights_are_no_structure():
    graph, rng = nx.gnm_random_graph(600, 6000, 0), random.Random(0)
    nx.set_edge_attributes(graph, {edge: rng.lognormvariate(0, 2) for edge in graph.edges}, "w")
    assert kp.find_communities(graph, weight="w").to_dict()["little_structure"]


def create(neo, rows):
    neo.rows(
        "UNWIND $rows AS row MERGE (a:Person {name: row[0]}) MERGE (b:Person {name: row[1]}) "
        "CREATE (a)-[:CALLED {`all minutes`: row[2]}]->(b)",
        rows=list(map(list, rows)),
    )


@pytest.mark.parametrize("by_id", [False, True])
def test_weights_are_pulled(by_id, neo, db, monkeypatch):
    rng, sums = random.Random(0), Counter()
    create(neo, rows := [(*rng.sample("abcdefghijklm", 2), rng.choice([0, 1, 2.5, 40])) for _ in range(300)])
    for *ends, minutes in rows:
        sums["".join(sorted(ends))] += minutes
    monkeypatch.setattr(arcs, "EDGES_PER_RECORD", 20)  # so that records overflow
    if by_id:
        monkeypatch.setattr(id_scan, "_MIN_NODES", 0)
        monkeypatch.setattr(id_scan, "_MAX_IDS_PER_RELATIONSHIP", 10**6)
    people = {"node_labels": "Person", "relationship_types": "CALLED", "key": "name"}
    graph = db.project(**people, weight="all minutes")
    assert weights_of(graph) == dict(sums)
    heavy = weights_of(db.project(**people, weight="all minutes", rel_where="`all minutes` > 0"))
    assert heavy == {link: total for link, total in sums.items() if total}
    assert weights_of(db.project(**people, weight_by_count=True)) == Counter("".join(sorted(row[:2])) for row in rows)
    db.write(found := kp.find_communities(graph), "calls")
    assert read_run(db, "calls").weighted_modularity == found.weighted_modularity
    assert neo.value("MATCH (r:KPlexRun) RETURN [r.schemaVersion, r.weight]") == [2, "all minutes"]


@pytest.mark.parametrize("cell", [None, -2, "long", True, [1], float("nan"), float("inf")])
def test_a_bad_weight_in_neo4j(cell, kplex, neo):
    create(neo, [("a", "b", 2), ("b", "x", cell), ("b", "c", 1)])
    command = ["communities", "--key", "name", "--weight", "all minutes"]
    said = kplex(*command, env=neo.env, status=2).stderr
    assert "'b' to 'x'" in said
    assert json.loads(kplex(*command, *suggested_filters(said), "--json", env=neo.env).stdout)["graph"]["edges"] == 2


def test_a_query_returns_its_weights(neo, db):
    create(neo, ROWS)
    query = "MATCH (source)-[r]->(target) RETURN source, target, r.`all minutes` AS w"
    assert weights_of(db.project(query=query, key="name", weight="w")) == SUMS
    assert weights_of(db.project(query=query, key="name", weight_by_count=True)) == COUNTS
    for options, said in (
        ({"query": query, "weight": "minutes"}, "one of its columns"),
        ({"query": query.replace("r.`all minutes`", "null"), "weight": "w"}, "has no 'w'"),
        ({"weight": "name"}, "--every-row"),
        ({"weight": "all minuts"}, "all minutes"),
        ({"weight": "all minutes", "k": 2}, "rel_where"),
    ):
        with pytest.raises(kp.InputError, match=said):
            db.project(**options)
