"""The filters on files and frames."""

import json
import random
from datetime import date

import networkx as nx
import pandas as pd
import polars as pl
import pytest
import ratings
import rings
from ratings import shape

import kplex_graphdb as kp
from kplex_graphdb.read.files import source


def read(tmp_path, text, name="graph.txt", **options):
    (file := tmp_path / name).write_text(text, encoding="utf-8")
    return kp.read_graph(file, **options)


def pairs(graph):
    return " ".join(sorted("".join(sorted(map(str, edge))) for edge in graph.edges()))


def as_networkx(given):
    def plain(values):
        return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}

    graph = nx.MultiDiGraph()
    graph.add_nodes_from(
        (v, {name.replace(" ", "_"): x for name, x in of.items()} | of) for v, of in given.nodes.items()
    )
    for row in map(plain, given.rows):
        graph.add_edge(row.pop("source"), row.pop("target"), **row)
    return graph


@pytest.mark.parametrize("seed", range(3))
def test_tables_and_frames_give_the_graph_of_plain_code(seed, tmp_path):
    rng, given = random.Random(seed), ratings.sample(seed)
    file = given.write_csv(tmp_path / "rows.csv")
    in_utc = [row | {"at": row["at"].astimezone(ratings.UTC)} if "at" in row else row for row in given.rows]
    frames = [given.rows, pd.DataFrame(given.rows), pd.DataFrame(in_utc), pl.DataFrame(in_utc), pd.read_csv(file)]
    frames[3].write_parquet(parquet := tmp_path / "rows.parquet")
    sizes = set()
    for _ in range(40):
        chosen = ratings.choice(rng, with_nodes=False)
        graphs = [kp.read_graph(each, **chosen.options()) for each in (file, parquet)]
        graphs += [kp.Graph.from_table(frame, **chosen.options()) for frame in frames]
        assert list(map(shape, graphs)) == [chosen.graph(given)] * len(graphs), chosen
        sizes.add(graphs[0].edge_count)
    assert len(sizes) > 10


def test_a_large_file_is_filtered_alike(tmp_path):
    rng, given = random.Random(1), ratings.sample(1, nodes=60, rows=9000)
    file = given.write_csv(tmp_path / "rows.csv")
    with source.open_source(file, None) as opened:
        assert not opened.is_short
    for chosen in (ratings.choice(rng, with_nodes=False) for _ in range(15)):
        assert shape(kp.read_graph(file, **chosen.options())) == chosen.graph(given), chosen


@pytest.mark.parametrize("format", ["graphml", "gexf", "json"])
def test_formats_with_attributes_give_the_graph_of_plain_code(format, tmp_path):
    rng, given, file = random.Random(format), ratings.sample(4), tmp_path / "graph"
    if format == "json":
        file.write_text(json.dumps(nx.node_link_data(as_networkx(given), edges="links")))
    else:
        getattr(nx, f"write_{format}")(as_networkx(given), file)
    for chosen in (ratings.choice(rng) for _ in range(40)):
        assert shape(kp.read_graph(file, **chosen.options())) == chosen.graph(given), chosen


ARCS = {  # 1 and 2 have 5 and 2 between them, each way; 2 gives 3 a 7
    "edges": "1 2 5\n2 1 2\n2 3 7\n",
    "networkx": "1 2 {'weight': 5}\n2 1 {'weight': np.int64(2)}\n2 3 {'weight': 7.0}\n",
    "matrix": "0 5 0\n2 0 7\n0 0 0\n",
    "mtx": "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 5\n2 1 2\n2 3 7\n",
    "pajek": "*Vertices 3\n*Arcs\n1 2 5\n2 1 2 c Blue\n2 3 7\n",
    "pajek matrix": "*Vertices 3\n*Matrix\n0 5 0\n2 0 7\n0 0 0\n",
    "dl": "DL N=3\nDATA:\n0 5 0\n2 0 7\n0 0 0\n",
    "dl list": "DL N=3 FORMAT=EDGELIST1\nDATA:\n1 2 5\n2 1 2\n2 3 7\n",
    "dimacs": "p sp 3 3\na 1 2 5\na 2 1 2\na 2 3 7\n",
    "gml": "graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 5 ] "
    "edge [ source 2 target 1 weight 2 ] edge [ source 2 target 3 weight 7 ] ]",
    "json": "[[1, 2, 5], [2, 1, 2], [2, 3, 7]]",
    "apoc": "_id,_start,_end,_type,weight\n1,,,,\n2,,,,\n3,,,,\n,1,2,R,5\n,2,1,R,2\n,2,3,R,7\n",
    "import": ":START_ID,:END_ID,weight:int\n1,2,5\n2,1,2\n2,3,7\n",
    "commas": "from;to;Weight\n1;2;5\n2;1;2,5\n2;3;7\n1;3;NA\n",
}


@pytest.mark.parametrize("kind", ARCS)
def test_direction_and_weight_in_each_format(kind, tmp_path):
    def kept(**options):
        return pairs(read(tmp_path, ARCS[kind], format="matrix" if kind == "matrix" else None, **options))

    assert (kept(mutual=True), kept(min_rels=2), kept(min_rels=3)) == ("12", "12", "")
    assert (kept(rel_where="weight > 5"), kept(rel_where="weight < 10")) == ("23", "12 23")
    assert kept(rel_where="weight >= 5", mutual=True) == ""


UNDIRECTED = {
    "metis": "3 2\n2\n1 3\n2\n",
    "dimacs": "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
    "mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "pajek": "*Vertices 3\n*Edges\n1 2\n2 3\n",
    "pajek lists": "*Vertices 3\n*Edgeslist\n1 2\n2 1 3\n3 2\n",
    "snap": "# Undirected graph: x\n1 2\n2 1\n2 3\n3 2\n",
    "gephi": "Source,Target,Type\n1,2,Undirected\n2,3,Undirected\n",
    "adjacency": "1: 2\n2: 1 3\n3: 2\n",
    "dl": "DL N=3\nDATA:\n0 4 0\n4 0 1\n0 1 0\n",
    "pajek matrix": "*Vertices 3\n*Matrix\n0 4 0\n4 0 1\n0 1 0\n",
    "konect": "% sym unweighted\n1 2\n2 3\n",
    "graphml": "".join(nx.generate_graphml(nx.path_graph([1, 2, 3]))),
    "gexf": "\n".join(nx.generate_gexf(nx.path_graph([1, 2, 3]))),
    "gml": "\n".join(nx.generate_gml(nx.path_graph([1, 2, 3]))),
    "json": json.dumps(nx.node_link_data(nx.path_graph([1, 2, 3]), edges="links")),
}


@pytest.mark.parametrize("kind", UNDIRECTED)
def test_an_undirected_format_counts_each_edge_once(kind, tmp_path):
    assert [pairs(read(tmp_path, UNDIRECTED[kind], min_rels=least)) for least in (1, 2)] == ["12 23", ""]
    with pytest.raises(kp.InputError, match="`mutual` needs edges with a direction"):
        read(tmp_path, UNDIRECTED[kind], mutual=True)


def test_an_undirected_edge_among_arcs_runs_both_ways(tmp_path):
    mixed = "*Vertices 4\n*Arcs\n1 2 3\n*Edges\n2 3\n3 4\n4 3\n"
    assert (pairs(read(tmp_path, mixed, mutual=True)), pairs(read(tmp_path, mixed, min_rels=2))) == ("23 34", "34")
    assert pairs(read(tmp_path, mixed, rel_where="weight = 1")) == "23 34"  # which Pajek leaves out


def test_a_matrix_is_undirected_only_if_its_values_are_symmetric(tmp_path):
    assert [pairs(read(tmp_path, f"0 1\n{back} 0\n", format="matrix", min_rels=2)) for back in (1, 2)] == ["", "12"]


def test_a_narrow_float_is_what_it_prints_as():
    frame = pd.DataFrame({"source": ["a"], "target": ["b"], "w": pd.Series([0.7], dtype="float32")})
    assert pairs(kp.Graph.from_table(frame, rel_where="w = 0.7")) == "ab"


def test_declared_defaults_count(tmp_path):
    graph = nx.DiGraph([(1, 2, {"weight": 5}), (2, 3, {})], edge_default={"weight": 9})
    assert pairs(read(tmp_path, "".join(nx.generate_graphml(graph)), rel_where="weight > 5")) == "23"


def test_with_via_the_conditions_test_keys_and_rows():
    for seed in range(20):
        rows = [row | {"odd": row["account"] % 2 == 1} for row in rings.random_rows(seed)]
        graph = kp.Graph.from_table(
            rows,
            key="account",
            via=["Phone", "Address"],
            node_where="odd = true",
            rel_where="year > 2020",
            max_via_degree=3,
        )
        used = [row for row in rows if row["odd"] and row["year"] > 2020]
        things = [having for having in rings.holders(used).values() if len(having) <= 3]
        expected = rings.linked({row["account"] for row in rows if row["odd"]}, things, 1)
        assert shape(graph) == (set(expected), set(map(frozenset, expected.edges)))


TABLE = "from,to,rating,day,zip,note,empty\na,b,10,31/01/2024,007,good,\nb,c,5,01/02/2024,010,5,\n"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"rel_where": "ratng > 1"}, "no row has the property 'ratng'. Did you mean 'rating'?"),
        ({"rel_where": "empty = 1"}, "no row has the property 'empty'"),
        ({"rel_where": "rating > high"}, "holds numbers, which cannot be compared with 'high'"),
        ({"rel_where": "rating = 2024-01-01"}, "holds numbers"),
        ({"rel_where": "note != 2024-01-31"}, "text such as 'good', which is not an ISO date"),
        ({"rel_where": "day >= 15/01/2024"}, "no plain number or ISO date"),
        ({"rel_where": "note > $1,000"}, "no plain number or ISO date"),
        ({"rel_where": "note > 4"}, "text such as 'good', which is not a number"),
        ({"rel_where": "rating == 5"}, "PROPERTY OP VALUE"),
        ({"rel_where": "rating"}, "PROPERTY OP VALUE"),
        ({"rel_where": "my rating > 5"}, "backticks"),
        ({"rel_where": [5]}, "PROPERTY OP VALUE"),
        ({"node_where": "age > 1"}, "this input has none"),
        ({"min_rels": 0}, "whole number"),
        ({"mutual": "yes"}, "true or false"),
        ({"key": "from", "via": "to", "mutual": True}, "`via` ignores"),
        ({"key": "from", "via": "to", "min_rels": 2}, "`via` ignores"),
    ],
)
def test_a_filter_that_cannot_work_is_refused(options, said, tmp_path):
    with pytest.raises(kp.InputError, match=said.replace("?", r"\?")):
        read(tmp_path, TABLE, **options)


def test_text_is_compared_as_text(tmp_path, caplog):
    assert [pairs(read(tmp_path, TABLE, rel_where=each)) for each in ("zip = 007", "zip = 7", "note > '6'")] == [
        "ab",
        "",
        "ab",
    ]
    assert "letter by letter" not in caplog.text
    assert pairs(read(tmp_path, TABLE, rel_where="zip > 008")) == "bc"
    assert pairs(read(tmp_path, "from,to,r\na,b,5.0\nb,c,#DIV/0!\nc,d,5\n", rel_where="r = 5")) == "cd"
    assert caplog.text.count("letter by letter") == 2


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--rel-where", "rating > 1", "--rel-where", "rating > 10"], "--rel-where 'rating > 10' keeps no row"),
        (["--rel-where", "rating > 5", "--rel-where", "note = 5"], "'rating > 5' together with --rel-where 'note = 5'"),
        (["--mutual"], "--mutual keeps no link: it left out all 2."),
        (["--min-rels", "2"], "--min-rels 2 keeps no link"),
    ],
)
def test_the_filter_that_keeps_nothing_is_named(flags, said, kplex, tmp_path):
    [line] = kplex("find", "-", "-k", 1, *flags, input=TABLE).stderr.splitlines()
    assert said in line


def test_the_output_says_what_was_kept(kplex, tmp_path):
    file = tmp_path / "rows.txt"
    file.write_text("a b 5\nb a 5\nb c 5\nc c 5\nc a -1\n")
    flags = [file, "-k", 1, "--rel-where", "weight > 0", "--mutual"]
    filters = [
        {"name": "rel_where", "value": ["weight > 0"], "unit": "row", "kept": 4, "left_out": 1},
        {"name": "mutual", "value": True, "unit": "link", "kept": 1, "left_out": 1},
    ]
    found = json.loads(kplex("find", *flags, "--json").stdout)
    assert (found["filters"], found["dropped"]) == (filters, {"loops": 1, "repeats": 1})
    for command in (["find"], ["enumerate"], ["reduce", "--min-size", 2, "-o", tmp_path / "out.csv"]):
        done = kplex(*command, *flags)
        assert "Kept 4 rows where weight > 0, and left out 1." in done.stdout + done.stderr
        assert json.loads(kplex(*command, *flags, "--json").stdout)["filters"] == filters
