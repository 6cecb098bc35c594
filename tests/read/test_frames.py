"""Data frames in and out, and tables of accounts."""

import csv
import io
import itertools
import json
import random

import igraph
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import kplex_graphdb as kp

MAKERS = {"pandas": pd.DataFrame, "polars": pl.DataFrame, "arrow": pa.Table.from_pylist, "dicts": list}
TRIANGLE = [("007", "7"), ("7", "NA"), ("NA", "007"), ("NA", "x")]


def edges_of(graph):
    return set(map(frozenset, graph.edges()))


@pytest.fixture(params=MAKERS)
def table(request):
    return lambda header, rows: MAKERS[request.param]([dict(zip(header.split(), row, strict=True)) for row in rows])


def test_a_table_is_taken_wherever_a_graph_is(table):
    frame = table("weight to from", [(0.5, *pair) for pair in TRIANGLE])
    assert edges_of(kp.Graph.from_table(frame)) == set(map(frozenset, TRIANGLE))
    assert sorted(kp.find(frame, 1).members) == sorted(kp.reduce(frame, 1, min_size=3).nodes()) == ["007", "7", "NA"]
    assert kp.count_plexes(frame, 1, min_size=2) == 2


def test_a_name_keeps_its_type(table):
    assert kp.Graph.from_table(table("a b", [("1", "2")])).nodes() == ["1", "2"]
    assert list(map(repr, kp.Graph.from_table(table("a b", [(1, 2.0)])).nodes())) == ["1", "2"]
    assert kp.Graph.from_table(table("a b c", [(1, 2, 3)]), columns=["c", "a"]).nodes() == [1, 3]


def test_a_bad_table_is_refused(table):
    with pytest.raises(kp.InputError, match="row 2: the column b is empty"):
        kp.Graph.from_table(table("a b", [(1, 2), (2, None)]), key="b", via="a")
    with pytest.raises(kp.InputError, match="rounded"):
        kp.Graph.from_table(table("a b", [(1.0, 1.23456789012345678e17)]))
    with pytest.raises(kp.InputError, match="Did you mean 'payer'"):
        kp.Graph.from_table(table("payer other", [(1, 2)]), columns=["payers", "other"])


def test_what_only_pandas_has():
    assert edges_of(kp.Graph.from_table(pd.DataFrame([(1, "a"), ("a", 2)]))) == {
        frozenset([1, "a"]),
        frozenset([2, "a"]),
    }
    frame = pd.DataFrame(TRIANGLE, columns=["u", "v"]).astype("category")
    for form in (frame, frame.groupby(["u", "v"], observed=True).size().to_frame("times")):
        assert edges_of(kp.Graph.from_table(form)) == set(map(frozenset, TRIANGLE))


@pytest.mark.parametrize("kind", [pl.Categorical, pl.Enum(["007", "7", "NA", "x"])], ids=["categorical", "enum"])
def test_categories_of_polars(kind):
    frame = pl.DataFrame(TRIANGLE, schema=["u", "v"], orient="row").cast(kind)
    assert edges_of(kp.Graph.from_table(frame)) == set(map(frozenset, TRIANGLE))


def test_a_matrix_is_no_table_of_edges(tmp_path):
    frame = pd.DataFrame([[0, 2, 5], [2, 0, 3], [5, 3, 0]], index=list("abc"), columns=list("abc"))
    frame.to_parquet(tmp_path / "matrix")
    for read in (lambda: kp.Graph.from_table(frame), lambda: kp.read_graph(tmp_path / "matrix")):
        with pytest.raises(kp.InputError, match="looks like a matrix"):
            read()


def test_an_igraph_graph():
    assert sorted(kp.find(igraph.Graph.TupleList(TRIANGLE, directed=True), 1).members) == ["007", "7", "NA"]
    assert kp.find(igraph.Graph.Famous("Zachary"), 2).size == 6


def test_a_row_for_each_membership(kplex, tmp_path):
    (file := tmp_path / "edges.csv").write_text('source,target\na,"b,1"\n"b,1",c\nc,a\nx,y\ny,z\nz,x\n')
    frame = kp.find(kp.read_graph(file), 1, top=2).to_pandas()
    assert sorted(frame.groupby("rank")["member"].agg(sorted)) == [["a", "b,1", "c"], ["x", "y", "z"]]
    header, *rows = csv.reader(io.StringIO(kplex("find", file, "-k", 1, "--top", 2, "--csv").stdout))
    assert header == list(frame.columns)
    assert sorted(row[header.index("member")] for row in rows) == sorted(frame["member"])
    assert list(kp.find(kp.read_graph(file), 1, min_size=9).to_pandas().columns) == header


def sharing_pairs(rows, min_shared, max_via_degree):
    has = {
        key: {(i, v) for other, *values in rows if other == key for i, v in enumerate(values) if v} for key, *_ in rows
    }
    usable = {v for values in has.values() for v in values if sum(v in held for held in has.values()) <= max_via_degree}
    return {frozenset((a, b)) for a, b in itertools.combinations(has, 2) if len(has[a] & has[b] & usable) >= min_shared}


def test_accounts_are_linked_by_what_they_share(table, tmp_path):
    """The columns draw on the same values, which must not be taken for shared ones."""
    rng = random.Random(0)
    for _ in range(30):
        values = [None, None, *"pqrstu"]
        rows = [("a0", "p", "q"), *((f"a{rng.randrange(12)}", *rng.choices(values, k=2)) for _ in range(20))]
        limits = {"min_shared": rng.randint(1, 2), "max_via_degree": rng.randint(2, 6)}
        options = {"key": "account", "via": ["phone", "email"], **limits}
        (tmp_path / "t.csv").write_text(
            "account,phone,email\n" + "".join(f"{a},{p or ''},{e or ''}\n" for a, p, e in rows)
        )
        for graph in (
            kp.Graph.from_table(table("account phone email", rows), **options),
            kp.read_graph(tmp_path / "t.csv", **options),
        ):
            assert edges_of(graph) == sharing_pairs(rows, **limits)
            assert set(graph.nodes()) == {key for key, *_ in rows}


ACCOUNTS = "account,name,phone,email\n1,Ann,555,a@x\n2,Bo,555,b@x\n3,Cy,777,a@x\n3,Cy,777,b@x\n4,Di,,\n5,Ed,,\n"
SHARING = ("--key", "account", "--via", "phone", "--via", "email")


def test_the_command_finds_a_ring_in_a_table(kplex, tmp_path):
    (file := tmp_path / "accounts.csv").write_text(ACCOUNTS)
    done = kplex("find", file, "-k", 1, *SHARING, "--show", "name", "--json")
    [group] = json.loads(done.stdout)["groups"]
    assert (group["members"], group["captions"], done.stderr) == ([1, 2, 3], ["Ann", "Bo", "Cy"], "")


def test_a_loaded_table_gives_the_same_ring_and_the_same_columns(kplex, neo, tmp_path):
    (file := tmp_path / "accounts.csv").write_text(ACCOUNTS)
    for nodes, relationships in ((9, 7), (0, 0)):
        loaded = kplex("load", file, "--label", "Account", *SHARING, "--json", env=neo.env)
        assert json.loads(loaded.stdout)["added"] == {"nodes": nodes, "relationships": relationships}
    assert neo.rows("MATCH (:Account {account: 3})-->(p:phone) RETURN p.value AS value") == [{"value": 777}]
    found = kplex("find", "-k", 1, "--label", "Account", *SHARING, "--write", "ring", "--csv", env=neo.env)
    assert [row["member"] for row in csv.DictReader(io.StringIO(found.stdout))] == ["1", "2", "3"]
    assert found.stdout == kplex("query", "members", "--run", "ring", "--csv", env=neo.env).stdout


@pytest.mark.parametrize("rounded", [2.0**53, 9.5e15, 2.0**55])
def test_a_float_that_may_have_lost_digits_is_refused(rounded):
    rows = [{"source": rounded, "target": 1.0}]
    for table in (rows, pd.DataFrame(rows)):
        with pytest.raises(kp.InputError, match="rounded"):
            kp.Graph.from_table(table)
