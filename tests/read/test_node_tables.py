"""`--nodes`: a table with a row for each node."""

import json
import random

import pandas as pd
import pytest
import ratings
from ratings import shape

import kplex_graphdb as kp
from kplex_graphdb.read.nodes import id_column

EDGES = "source,target\n1,2\n2,3\n1,3\n3,4\n"
NODES = "name,number,age\nAnn,1,30\nBo,2,17\nCy,3,41\nDi,4,30\nEd,5,50\n"


@pytest.fixture
def files(tmp_path):
    def files(edges=EDGES, nodes=NODES):
        for name, text in {"edges.csv": edges, "nodes.csv": nodes}.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / "edges.csv", tmp_path / "nodes.csv"

    return files


def read(edges, nodes, **options):
    return kp.read_graph(edges, nodes=nodes, **options)


def captions(graph):
    return dict(zip(graph.nodes(), graph._inner.captions.tolist(), strict=True))


def test_filters_give_the_graph_of_plain_code(tmp_path):
    rng, given = random.Random(0), ratings.sample(2)
    rows = [{**of, "who": node} for node, of in rng.sample(sorted(given.nodes.items()), len(given.nodes))]
    pd.DataFrame(rows).to_csv(file := tmp_path / "nodes.csv")
    edges = given.write_csv(tmp_path / "rows.csv")
    for chosen in (ratings.choice(rng) for _ in range(40)):
        graphs = read(edges, file, **chosen.options()), kp.Graph.from_table(given.rows, nodes=rows, **chosen.options())
        assert list(map(shape, graphs)) == [chosen.graph(given)] * 2, chosen


@pytest.mark.parametrize("container", ["csv", "tsv", "parquet", "feather", "xlsx", "json", "frame"])
def test_any_container(container, files, caplog):
    edges, nodes = files()
    frame, saved = pd.read_csv(nodes), nodes.with_suffix(f".{container}")
    {
        "tsv": lambda: frame.to_csv(saved, sep="\t", encoding="utf-16"),
        "parquet": lambda: frame.astype({"number": str}).to_parquet(saved),
        "feather": lambda: frame.astype({"number": float}).to_feather(saved),
        "xlsx": lambda: frame.to_excel(saved, startrow=2, startcol=1),
        "json": lambda: frame.to_json(saved, orient="records"),
    }.get(container, list)()
    graph = read(edges, frame if container == "frame" else saved, show="NAME", node_where="age >= 18")
    assert (captions(graph), graph.edge_count, caplog.text) == ({1: "Ann", 3: "Cy", 4: "Di", 5: "Ed"}, 2, "")


def test_one_workbook_has_both_tables(files, tmp_path):
    with pd.ExcelWriter(book := tmp_path / "book.xlsx") as writer:
        for title, file in zip(["Calls", "People"], files(), strict=True):
            pd.read_csv(file).to_excel(writer, sheet_name=title, index=False)
    assert (read(book, book).node_count, captions(read(book, book, show="name"))[5]) == (5, "Ed")


@pytest.mark.parametrize(
    ("nodes", "show", "shown"),
    [
        ("1 a\n2 b\n3 c\n4 d\n", "column2", "abcd"),
        ("#node\tlabel\n1\ta\n2\tb\n3\tc\n4\td\n", "label", "abcd"),
        ("Our people\nMade by,us\n\nid,label,x\n1,a,\n2,b,\n3,c,\n4,d,\nTotal,4,\n", "label", "abcd"),
        ('"id","label"\n"1",4,"d"\n"2",3,"c"\n"3",2,"b"\n"4",1,"a"\n', "label", "abcd"),
        ("rank,personId:ID,label\n1,4,d\n2,3,c\n3,2,b\n4,1,a\n", "label", "abcd"),
        ("id,label\n1,a\n1,\n2,b\n3,c\n4,d\n2,b\n", "label", "abcd"),
        ("id,label,n\n1.0,a,2\n2.0,b,\n3.0,c,\n4.0,d,\n1.0,a,2.0\n", "label", "abcd"),
        ("id,visits,label\n1,3,a\n2,1,b\n3,4,c\n7,2,x\n", "label", ["a", "b", "c", None]),
        ("id,label\n1,a\n2,\n3,c\n", "label", ["a", None, "c", None]),
    ],
)
def test_layouts(files, caplog, nodes, show, shown):
    found = captions(read(*files(nodes=nodes), show=show))
    assert [found[node] for node in (1, 2, 3, 4)] == list(shown)
    assert ("no row for 1 of the 4 linked nodes, such as 4" in caplog.text) == (None in list(shown))


def test_the_linked_nodes_may_come_late_in_a_long_table(files, monkeypatch):
    monkeypatch.setattr(id_column, "_SAMPLED_CELLS", 4)
    assert read(*files(nodes="id,age\n7,30\n8,31\n1,32\n")).node_count == 6
    assert read(*files(nodes="who,visits\n7,1\n8,2\n1,3\n"), key="who").node_count == 6


def test_names_have_one_type(files):
    assert read(*files(nodes="id\n1\n2\nx\n")).nodes() == ["1", "2", "3", "4", "x"]
    assert read(*files("from,to\na,1\n", "id\n1\n2\n")).nodes() == ["a", "1", "2"]
    assert read(*files("from,to\nAnn Lee,Bo\n", "name\nAnn\u00a0Lee\nBo\nCy van Wu\n")).nodes()[2:] == ["Cy van Wu"]


def test_another_spelling_in_the_table_of_nodes_is_mentioned(files, caplog):
    read(*files("from,to\nAnn,Bo\n", "name\nann\nBo\n"))
    assert "'Ann' and 'ann' differ only in case" in caplog.text


def test_a_table_of_accounts(files):
    both = files("account,phone,bank\na,5,X\nb,5,Y\nc,5,X\n", "holder,age\na,20\nb,30\nc,10\nd,40\n")
    graph = read(*both, key="account", via="phone", show="bank", node_where="age > 18")
    assert (captions(graph), graph.edges()) == ({"a": "X", "b": "Y", "d": None}, [("a", "b")])
    assert captions(read(*both, key="account", via="phone", show="age", node_where="bank = X")) == {"a": 20, "c": 10}


@pytest.mark.parametrize(
    ("nodes", "options", "said"),
    [
        (NODES + "Al,1,30\n", {}, "nodes.csv, line 7: the node 1 has an earlier row with another name"),
        (NODES, {"key": "name"}, "no value of the column name names a node, but those of number do"),
        (NODES, {"key": "numbr"}, "Did you mean 'number'"),
        (NODES, {"show": "nam"}, "Did you mean 'name'"),
        (NODES, {"node_where": "ages > 1"}, "Did you mean 'age'"),
        ("name,age\nAnn,30\n", {}, "none of the columns name, age"),
        ("a,b\n1,2\n2,1\n", {}, "each of the columns a, b"),
        ("who,boss\n1,2\n2,3\n7,1\n", {}, "each of the columns who, boss"),
        ("", {}, "empty"),
        ("<graphml><graph/></graphml>", {}, "takes a table"),
    ],
)
def test_what_is_refused(files, nodes, options, said):
    with pytest.raises(kp.InputError, match=said):
        read(*files(nodes=nodes), **options)


def test_every_command_takes_it(kplex, files, tmp_path):
    edges, nodes = files()
    reduce = ["reduce", "-k", 1, "--min-size", 2, "-o", tmp_path / "out.csv"]
    for command in (["find", "-k", 1], ["enumerate", "-k", 1, "--count"], reduce, ["sweep"], ["communities"]):
        found = json.loads(kplex(*command, edges, "--nodes", nodes, "--node-where", "age > 18", "--json").stdout)
        assert found.get("results", [found])[0]["filters"][0]["left_out"] == 1
    done = kplex("find", edges, "-k", 1, "--nodes", nodes, "--show", "age", "--show", "name", "--json")
    assert json.loads(done.stdout)["groups"][0]["captions"] == ["Ann", "Bo", "Cy"]
    assert "--show was given 2 times, and only the last counts: name" in done.stderr
    assert "no file was given" in kplex("find", "-k", 1, "--nodes", nodes, status=2).stderr
    assert "Only --nodes" in kplex("load", status=2).stderr


def test_loading(kplex, neo, files):
    def load(*words):
        return json.loads(kplex("load", *words, "--label", "P", "--key", "number", "--json", env=neo.env).stdout)

    def stored():
        return [row["p"] for row in neo.rows("MATCH (p:P) RETURN properties(p) AS p ORDER BY p.number")]

    edges, nodes = files()
    people = pd.read_csv(nodes).to_dict("records")
    for added in ({"nodes": 5, "relationships": 4}, {"nodes": 0, "relationships": 0}):
        loaded = load(edges, "--nodes", nodes)
        assert (loaded["added"], loaded["properties"], stored()) == (
            added,
            {"nodes": 5, "names": ["name", "age"]},
            people,
        )
    question = ["find", "-k", 1, "--key", "number", "--show", "name", "--node-where", "age > 35", "--csv"]
    assert kplex(*question, "--min-size", 1, "--label", "P", env=neo.env).stdout.count("\n") == 2
    _, nodes = files(nodes="number,age,`a} b\n1,31,x\n2,,y\n6,9,\n")
    assert load("--nodes", nodes)["added"] == {"nodes": 1, "relationships": 0}
    changed = [people[0] | {"age": 31, "`a} b": "x"}, people[1] | {"`a} b": "y"}]
    assert stored() == [*changed, *people[2:], {"number": 6, "age": 9}]


def test_loading_accounts_with_lists(kplex, neo, files):
    accounts, nodes = files('account,phone,day\na,"[5, 6]",1\nb,[],2\nc,[6],3\n', "holder,age\na,20\nd,40\n")
    flags = ["--label", "A", "--key", "account", "--via", "phone", "--every-row", "--nodes", nodes]
    assert "Set 'age' on 2 nodes" in kplex("load", accounts, *flags, env=neo.env).stdout
    found = neo.rows("MATCH (a:A) OPTIONAL MATCH (a)-[r]->(p) RETURN a.account, a.age, r.day, p.value")
    assert {tuple(row.values()) for row in found} == {
        ("a", 20, 1, 5),
        ("a", 20, 1, 6),
        ("b", None, None, None),
        ("c", None, 3, 6),
        ("d", 40, None, None),
    }
