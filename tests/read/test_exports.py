"""Tables as databases, spreadsheets and shops export them. Each case has its reading and its message."""

import gzip
import io
import pickle
import random
import zipfile
from datetime import date
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.io
from pyarrow import parquet
from workbooks import workbook

import kplex_graphdb as kp
from kplex_graphdb.read.files import source

VIA = {"key": "account", "via": "phone"}


def pairs(graph):
    return " ".join(sorted("-".join(sorted(map(str, edge))) for edge in graph.edges()))


@pytest.fixture(params=["short", "long"])
def read(request, tmp_path, monkeypatch):
    """Reads text as a short file is read, and as a long one is."""
    monkeypatch.setattr(source.Source, "is_short", request.param == "short")
    monkeypatch.setattr(source.Source, "first_lines", lambda self: self.head.decode(errors="replace").split("\n"))

    def read(text, **options):
        (tmp_path / "table").write_text(text, encoding="utf-8")
        return kp.read_graph(tmp_path / "table", **options)

    return read


@pytest.mark.parametrize(
    ("text", "options", "links", "said"),
    [
        ("ref,from,to\nT1,a,b\n#2,b,c\n", {}, "a-b b-c", ""),
        ("account,phone\n#1001,5\nWEB-7,5\nWEB-8,6\n", VIA, "#1001-WEB-7", ""),
        ("account,phone\n#1001,5\n#1002,5\n", VIA, "#1001-#1002", ""),
        (
            "from,to\n1,2\n#1,3\n# 2,3\n# a remark\n2,4\n",
            {},
            "1-2 2-4",
            "line 3 was skipped as a comment (2 such rows)",
        ),
        ("from,to\na,b\n#a,c\nb,c\n", {}, "a-b b-c", "line 3 was skipped as a comment (1 such row)"),
        ("day,from,to\n2024-01-02,a,b\n#2024-01-03,a,c\n2024-01-04,b,c\n", {}, "a-b b-c", "line 3"),
        # what is not data
        (",from,to\n,a,b\n,b,c\n", {}, "a-b b-c", ""),
        (",a,b\n,b,c\n,c,a\n", {}, "a-b a-c b-c", ""),
        (",Winner,Loser\n,a,b\n,c,d\n", {}, "a-b c-d", ""),
        ("Remark,Mentor,Mentee\n,a,b\n,b,c\n", {}, "a-b b-c", ""),
        ("from,to,sum\n,,EUR\na,b,5\nb,c,6\n", {}, "a-b b-c", "line 2 was taken for a row of units"),
        ("from,to,sum\n[id],[id],kg\n1,2,5\n2,3,6\n", {}, "1-2 2-3", "units"),
        ("account,phone,sum\n-,,EUR\na,x,5\nb,x,6\n", VIA, "a-b", "units"),
        ("from,to,sum\na,b,much\nb,c,5\nc,d,6\n", {}, "a-b b-c c-d", ""),
        ("from,to\n----,--\na,b\n\n(1 row affected)\n\nCompletion time: 2024-03-14T10:00\n", {}, "a-b", "footer"),
        (" from | to\n------+----\n a    | b\n b    | c\n(2 rows)\n", {}, "a-b b-c", "footer, from line 5"),
        ("+----+----+\n| u  | v  |\n+----+----+\n| 1  | 2  |\n| 2  | 3  |\n+----+----+\n", {}, "1-2 2-3", "footer"),
        ("```csv\nfrom,to\na,b\nb,c\nc,d\n```\n", {}, "a-b b-c c-d", "footer"),
        ("u v\n1 2\n2 3\n3 4\n\n3 rows selected.\n", {}, "1-2 2-3 3-4", "footer"),
        ('"account","phone"\n"a","5"\n"b","5"\n\n\n"Accounts"\n"Internal use only"\n', VIA, "a-b", "from line 6"),
        ("from,to,sum\na,b,5\nb,c,6\nGrand Total,,11\n", {}, "a-b b-c", "'Grand Total'"),
        ("from,to\n1,2\n2,3\nTotal,5\n", {}, "1-2 2-3", "'Total'"),
        ("from,to\nShell,BP\nTotal,Shell\n", {}, "BP-Shell Shell-Total", "If it is a total"),
        ("from,to\na,b\nx,\n,y\nb,c\n", {}, "a-b b-c", "skipped 2 of 4 rows"),
        ("account,phone,left\n,,$0\na,5,\nb,5,\n", VIA, "a-b", "skipped 1 of 3 rows"),
        # R, and quotes
        ("account\tphone\n1\ta\t5\n2\tb\t5\n3\tc\t\n", VIA, "a-b", ""),
        ("who,sum,whom\n1,a,5,b\n2,b,6,c\n3,c,1,a\n", {"columns": ["who", "whom"]}, "a-b a-c b-c", ""),
        ('from,to\n"A \\"x\\", y","b"\nb,"5\\""\n', {}, '5"-b A "x", y-b', ""),
        ('"from" "to"\n"A \\"x\\"" "b"\n', {}, 'A "x"-b', ""),
        ('from,to\n"C:\\","D:\\"\n', {}, "C:\\-D:\\", ""),
        # rows of another width
        ("from,to,memo\na,b,rent, May\nb,c,x\nc,d,x\n", {"columns": ["from", "to"]}, "a-b b-c c-d", "line 2 has too"),
        ("id,from,to,memo\nT,a,b,x\nU,b,c\nV,c,d,x\n", {"columns": ["from", "to"]}, "a-b b-c c-d", "line 3 has too"),
        ("from to score memo\na b 1 x\nb c y\nc d 2 z\n", {"columns": ["from", "to"]}, "a-b b-c c-d", "line 3 has too"),
        # values that are not what they seem
        (
            "from,to\na,b\na,\\N\nb,\\N\n",
            {},
            "\\N-a \\N-b a-b",
            "'\\N' was read like any other of the names, in 2 of the cells",
        ),
        ("from,to\na,b\na,(null)\n", {}, "(null)-a a-b", "'(null)'"),
        ("from,to\n1,2\n1,NULL\n2,NULL\n", {}, "1-2", "'NULL' was read as a missing value (2 in all)"),
        ("account,phone\na,5\nb,5\nc,NA\nd,NA\n", VIA, "a-b", "missing"),
        *(
            (f"account,phone\na,{value}\nb,{value}\nc,2025550101\n", VIA, "a-b", "If it is a placeholder")
            for value in ("0", "0000000000", "999-999-9999", "1234567890", "none@none.com", "0.0.0.0", "Not provided")
        ),
        ("account,phone\na,0\nb,0\nc,1\n", VIA, "a-b", ""),
        ("from,to\n0xAb,c\n0xab,c\n", {}, "0xAb-c 0xab-c", "'0xAb' and '0xab' differ only in case"),
        ("account,phone\na,Ltd.\nb,Ltd\n", VIA, "", "final full stop"),
        ("account,phone\na,\uff41\uff42\nb,ab\n", VIA, "", "width"),
        ("account,phone\na,x\u200b\nb,\u200ex\nc,\u200b\nd,\u200b\n", VIA, "a-b", "look the same"),
        ("from,to\n\u202a1\u202c,2\n1,3\n", {}, "1-2 1-3", ""),
        (
            "from,to\n\U0001f469\u200d\U0001f4bb,\U0001f469\U0001f4bb\n",
            {},
            "\U0001f469\u200d\U0001f4bb-\U0001f469\U0001f4bb",
            "",
        ),
        # lists
        *(
            (f'account,phone\na,"{both}"\nb,"{one}"\nc,{none}\nd,{none}\ne,y\n', VIA, "a-b a-e", "are in lists")
            for both, one, none in [
                ("['x', 'y']", "['x', None]", "[]"),
                ('[""x"",""y""]', '[""x""]', "[]"),
                ("['x' 'y']", "['x']", "[]"),
                ("[x, y]", "[x]", "[]"),
                ("{x,y}", "{x}", "{}"),
                ('[\n  ""x"",\n  ""y""\n]', '[\n  ""x""\n]', "[]"),
                ("WrappedArray(x, y)", "WrappedArray(x)", "set()"),
                ('c(""x"", ""y"")', "x", "character(0)"),
            ]
        ),
        ("account,phone\na,x;y\nb,x\n", VIA, "", "If it is a list"),
        ('from,to\n1,"[2, 3]"\n2,[3]\n4,[]\n', {}, "1-2 1-3 2-3", "skipped 1 of 3 rows"),
        ("post,mentions\na,['b']\nb,['c']\n", {}, "a-b b-c", "are in lists"),
        ('from,to\n"[0, 1]","[1, 1]"\n', {}, "[0, 1]-[1, 1]", ""),
        ('from,to\na,"[x, y]"\na,b\n', {}, "[x, y]-a a-b", ""),
        ('account,phone\na,"[52.5, 13.4]"\nb,"[52.5, 13.4]"\nc,"[52.5, 9.9]"\n', VIA, "a-b", ""),
        ("account,phone\na,['NA']\nb,['NA']\n", VIA, "a-b", "are in lists"),
        ('account,phone\na,"5550101, 5550102"\nb,"5550102, 5550103"\n', VIA, "", "If it is a list"),
        ('account,phone\na,"Lee, Ann"\nb,"Lee, Bo"\n', VIA, "", ""),
        ("from,to\nAnn,0\nBo,0\nAnn,Bo\n", {}, "0-Ann 0-Bo Ann-Bo", "placeholder"),
        ("from,to\n0000,0001\n0000,0002\n0001,0002\n", {}, "0000-0001 0000-0002 0001-0002", ""),
        ("account,phone\na,5\nNorth Total,1\nb,5\n", VIA, "a-b", "If it is a total"),
        ("account,\u200bphone\na,5\nb,5\n", VIA, "a-b", ""),
        ("from,to,w\na,b,NULL\nb,c,2\n", {"rel_where": "w != 5", "columns": [1, 2]}, "b-c", "missing value (1 in all)"),
        ("1 2 {'w': 3}\n3 nan {'w': 3}\n2 3 {'w': 1}\n3 1 {'w': 3}\n", {"rel_where": "w > 2"}, "1-2 1-3", "missing"),
        # rows that only look as if they were no data
        ("account,phone\n1,music\n3,records\n4,records\n", VIA, "3-4", ""),
        ("from,to\nlaw,tax\ncopyright,law\n", {}, "copyright-law law-tax", ""),
        ("from,to\nroot,hub\n1,2\n2,3\n", {}, "1-2 2-3 hub-root", "not a plain integer"),
        ("from,to\n1,2\n#2,3\n2,4\nNA,1\n", {}, "1-2 2-4", "line 3 was skipped"),
        ('"account" "phone"\n"Mazda RX4" "a" "5"\n"Datsun" "b" "5"\n', VIA, "a-b", "R's row name"),
        ("u,v,type\n1,2,a,0.5\n2,3,a,0.7\n3,1,b,0.1\n", {"columns": ["u", "v"]}, "1-2 1-3 2-3", ""),
        ("account,phone,note\na,5551234,x\nb,5551234,y\nc,(555) 123\n", VIA, "a-b", "line 4 has too"),
        # which columns, and which rows
        ("start,end,p1,p2\n100,110,a,b\n105,120,b,c\n", {}, "a-b b-c", "columns p1 and p2"),
        ("author,reply_to\na,\nb,a\nc,b\n", {}, "a-b b-c", "skipped 1 of 3"),
        ("5 3\n0 1\n1 0\n1 2\n2 1\n0 2\n2 0\n", {}, "0-1 0-2 1-2 3-5", "If it holds the counts"),
        ("onset,terminus,tail,head\n0,2,1,2\n1,2,2,3\n", {}, "1-2 2-3", ""),
        ("t0,t1,tail,head\n0,2,1,2\n2,3,2,3\n0,3,1,3\n", {}, "1-2 1-3 2-3", "columns tail and head"),
        ("start,end,tail,head\n0,2,1,2\n2,3,2,3\n", {}, "1-2 2-3", "columns tail and head"),
        (
            "3 3\n0 1\n1 0\n1 2\n2 1\n0 2\n2 0\n",
            {},
            "0-1 0-2 1-2",
            "line 1 was read as an edge. If it holds the counts",
        ),
        ("id,name,town\n1,Ann,Oslo\n2,Bo,Oslo\n3,Cy,Rome\n", {}, "Ann-Oslo Bo-Oslo Cy-Rome", "a table of nodes"),
    ],
)
def test_what_is_read_and_said(read, caplog, text, options, links, said):
    graph = read(text, **options)
    assert pairs(graph) == links
    assert said in caplog.text if said else not caplog.text
    if not {"via", "rel_where"} & options.keys() and "counts" not in said:
        assert set(graph.nodes()) == {node for edge in graph.edges() for node in edge}


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("memo,from,to\nx,a,b\nx, y,a,c\nx,b,c\n", {"columns": ["from", "to"]}, "line 3: this row has 4 cells"),
        ("memo,from,to,sum\nx,a,b,1\nx, y,a,c,2\nx,b,c,3\n", {"columns": ["from", "to"]}, "line 3: this row has 5"),
        ("memo,from,to,sum\nx,a,b,1\nx, y,a,c,\nx,b,c,3\n", {"columns": ["from", "to"]}, "line 3: this row has 5"),
        ("memo,from,to,sum\nx,a,b,1\na,c,2\nx,b,c,3\n", {"columns": ["from", "to"]}, "line 3: this row has 3"),
        ("account,phone,mail\na,5,x\nb,y\nc,5,z\n", VIA, "line 3: this row has 2"),
        ("account,name,phone,city\na,Jo,51,X\nb,52,Y\nc,53,Y\n", VIA, "line 3: this row has 3"),
        ("account,phone,city\n17,5,Paris, FR\n42,5,Lyon, FR\n93,6,Rome\n", VIA, "line 2: this row has 4"),
        ("account,phone\na,5\n\n,5\n", VIA, "line 4: the column account is empty"),
        ("from,to\n,a\n,b\n", {}, "every row lacks a name"),
        ("from,to\na,b\n\nPart two\nb,c\n", {}, "line 4: an edge needs two names"),
        ('```json\n{\n"nodes": [], "links": []}\n```\n', {}, "line 1: the JSON is broken"),
    ],
)
def test_what_is_refused(read, text, options, said):
    with pytest.raises(kp.InputError, match=said):
        read(text, **options)


def test_filters_follow_the_rows_that_are_skipped_or_repeated(read):
    """Against plain code, on tables with empty ends, lists, blank rows, a repeated header and a footer."""
    rng = random.Random(0)
    for has_lists in (False, True) * 5:
        most = 3 if has_lists else 1
        rows = [
            (rng.choice([*"abcdef", ""]), rng.sample("abcdef", rng.randint(0, most)), rng.randrange(9))
            for _ in range(150)
        ]
        lines = [f'{u},"{vs if has_lists else "".join(vs)}",{w}' for u, vs, w in rows]
        lines[70:70] = [",,", "from,to,w"]
        text = "\n".join(["from,to,w", "a,\"['b']\",0" if has_lists else "a,b,0", *lines, "Total,,99"])
        kept = {frozenset([u, v]) for u, vs, w in rows for v in vs if u and u != v and w == 3}
        assert set(map(frozenset, read(text, rel_where="w = 3").edges())) == kept
        text = "\n".join(line for line in text.split("\n") if not line.startswith(',"'))
        holders = [{u for u, vs, w in rows if u and w == 3 and value in vs} for value in "abcdef"]
        linked = {frozenset([u, v]) for each in holders for u in each for v in each if u != v}
        assert set(map(frozenset, read(text, key="from", via="to", rel_where="w = 3").edges())) == linked


@pytest.mark.parametrize(
    ("cells", "condition"),
    [
        *(
            (cells, "v >= 2024-03-14")
            for cells in [
                ("13 Mar 2024", "14 Mar 2024", "1 April 2024"),
                ("3/13/2024", "3/14/2024", "4/1/2024"),
                ("13.03.2024", "14.03.2024", "01.04.2024"),
                ("2024/03/13", "2024/03/14", "2024/4/1"),
                ("13-MAR-24", "14-MAR-24", "01-APR-24"),
                ("Mar 13, 2024", "March 14, 2024", "Apr 1, 2024"),
                ("3/13/2024 11:59 PM", "3/14/2024 12:00 AM", "4/1/2024"),
                ("2024-03-13 23:59:59 UTC", "2024-03-14 00:00:00 UTC", "2024-04-01 10:00:00.5 UTC"),
                ("1/2/2023", "5/6/2024", "6/7/2024"),  # day first or month first, the same rows are kept
                ("Mar 13 2024  9:00AM", "2024-03-14", "Apr  1 2024  9:00PM"),
                ("14-MAR-65", "14-MAR-24", "14-MAR-30"),
                ("NULL", "14/03/2024", "01/04/2024"),
            ]
        ),
        *(
            (cells, "v > 1300")
            for cells in [
                ("1,300", "1,300.25", "12,000"),
                ("1.300", "1.300,25", "12.000"),
                ("999,5", "1\u00a0300,25", "12\u202f000"),
                ("-$1,400.00", "$1,300.25", "$12,000.00"),
                ("1,300", "2,000", "1,000,000"),
                ("(2,000.00)", "1,300.25", "1,30,000.25"),
                ("12", "\uff11\uff13\uff10\uff11", "1'400"),
            ]
        ),
        (("x", "Jose\u0301", "José\u200b"), "v = José"),
    ],
)
def test_a_filter_reads_the_style_of_its_column(read, cells, condition):
    rows = list(zip("abc", "bcd", cells, strict=True))
    text = "from\tto\tv\n" + "".join("\t".join(row) + "\n" for row in rows)
    assert pairs(read(text, rel_where=condition)) == "b-c c-d"
    assert pairs(kp.Graph.from_table(pd.DataFrame(rows, columns=["from", "to", "v"]), rel_where=condition)) == "b-c c-d"


@pytest.mark.parametrize(
    ("cells", "condition", "said"),
    [
        (
            ("1/2/2024", "3/4/2024"),
            "v > 2024-01-15",
            "'1/2/2024', which is ambiguous: it may be 2024-02-01 or 2024-01-02",
        ),
        (("1,300", "950"), "v > 5", "'1,300', which is ambiguous"),
        (("13/1/2024", "1/13/2024"), "v > 2024-01-01", "'1/13/2024', which is not a time in the style of '13/1/2024'"),
        (("1,300.25", "ca. 5"), "v > 5", "'ca. 5', which is not a number"),
        (("$5", "€6"), "v > 5", "not a number"),
    ],
)
def test_a_filter_names_the_doubt_about_its_column(read, cells, condition, said):
    with pytest.raises(kp.InputError, match=said):
        read("from\tto\tv\na\tb\t{}\nb\tc\t{}\n".format(*cells), rel_where=condition)


def test_a_filter_mentions_what_else_may_be_meant(read, caplog):
    assert pairs(read("from;to;v\na;b;1.300\nb;c;950\n", rel_where="v > 5")) == "b-c"
    assert "1.300 among the values of v was read as a decimal" in caplog.text
    assert pairs(read("from,to,v\na,b,gift\nb,c,GIFT\n", rel_where="v = gift")) == "a-b"
    assert "'GIFT' and 'gift' differ only in case" in caplog.text
    kp.Graph.from_table([{"from": "Ann ", "to": "Ann"}])
    assert "differ only in spaces" in caplog.text
    assert pairs(read("from,to,v\na,b,31/01/2024\nb,c,1/2/2024\n", rel_where="v = 31/01/2024")) == "a-b"


@pytest.mark.parametrize(
    ("sources", "targets", "nodes"),
    [
        (pa.array([100, 101]), pa.array([Decimal("101.00"), Decimal("100.00")]), [100, 101]),
        (pa.array([Decimal(10**30), Decimal(1)]), pa.array([Decimal("1.0"), Decimal("1.0")]), [1, 10**30]),
        (pa.array([Decimal("1.5")]), pa.array([Decimal("1.50")]), ["1.5"]),
        (pa.array(["José".encode()]), pa.array(["José"]), ["José"]),
        (pa.array([b"\xff\x01"]), pa.array([b"\xff\x02"]), [r"b'\xff\x01'", r"b'\xff\x02'"]),
        (pa.array([1, 2, 7]), pa.array([[2, 3], [3, None], []]), [1, 2, 3]),
        (pa.array(["1", "a"]), pa.array([["a", 'it\'s "x"'], None]), ["1", "a", 'it\'s "x"']),
    ],
)
def test_typed_columns(sources, targets, nodes, tmp_path):
    parquet.write_table(table := pa.table({"source": sources, "target": targets}), tmp_path / "t")
    for graph in (kp.read_graph(tmp_path / "t"), kp.Graph.from_table(table), kp.Graph.from_table(table.to_pylist())):
        assert graph.nodes() == nodes


def test_a_folder_of_parts_is_one_table(tmp_path, caplog):
    frame = pd.DataFrame({"src": [*"abc"], "dst": [*"bcd"], "year": [2023, 2024, 2024]})
    frame.to_parquet(tmp_path / "hive", partition_cols=["year"])
    for name in ("csv", "parquet"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "_SUCCESS").touch()
        (tmp_path / name / ".part-00000.crc").write_bytes(b"\0")
    for number, part in enumerate([frame[:0], frame[:1], frame[1:]]):
        (tmp_path / f"csv/part-0000{number}.csv.gz").write_bytes(
            gzip.compress(part.to_csv(index=False).rstrip("\n" * number).encode())
        )
        part.to_parquet(tmp_path / f"parquet/part-0000{number}.snappy.parquet", index=False)
    for name in ("csv", "parquet", "hive"):
        assert pairs(kp.read_graph(tmp_path / name)) == "a-b b-c c-d"
        assert pairs(kp.read_graph(tmp_path / name, rel_where="year = 2024")) == "b-c c-d"
    assert not caplog.text
    frame[["src", "year"]].to_parquet(tmp_path / "parquet/nodes.parquet")
    (tmp_path / "csv/nodes.csv").touch()
    for name, said in {"parquet": "different columns", "csv": "not one of part files"}.items():
        with pytest.raises(kp.InputError, match=said):
            kp.read_graph(tmp_path / name)


@pytest.fixture
def book(tmp_path):
    def book(**given):
        (tmp_path / "book.xlsx").write_bytes(workbook(**given))
        return tmp_path / "book.xlsx"

    return book


def test_a_sheet_is_read_as_it_is_seen(book):
    rows = [["Our payments"], ["from", "to", "on"], ["a", "b_x000D_", date(2024, 3, 1)], [None, "c"], ["b", "c"]]
    file = book(Sheet=[*rows, ["Total", None, "=SUM(C3:C5)"]], merged=["A1:C1", "A3:A4", "C3:C4"])
    assert pairs(kp.read_graph(file)) == "a-b a-c b-c"
    assert pairs(kp.read_graph(file, rel_where="on = 2024-03-01")) == "a-b a-c"
    file = book(Sheet=[["from", "to", "kind"], [None, None, "(a word)"], ["a", "b", "x"]], merged=["A1:A2", "B1:B2"])
    assert pairs(kp.read_graph(file)) == "a-b"


def test_the_choice_of_a_sheet(book):
    cover, people = [["Item", "Value"], ["Currency", "EUR"]], [["who", "whom"], ["a", "b"], ["b", "c"]]
    file = book(First=cover, People=people, Phones=[["account", "phone"], ["x", 5], ["y", 5]])
    assert pairs(kp.read_graph(file, header=True)) == "a-b b-c"
    assert pairs(kp.read_graph(file, **VIA)) == "x-y"
    assert pairs(kp.read_graph(file, sheet="first", header=True)) == "Currency-EUR"
    with pytest.raises(kp.InputError, match="Did you mean 'People'"):
        kp.read_graph(file, sheet="Peopel")


def test_a_workbook_that_cannot_be_read_says_why(book):
    file = book(Sheet=[["account", "phone", "sum"], ["a", "=TRIM(5)", "=1+1"], ["b", "=TRIM(5)", 2]])
    for options in (VIA, {"columns": [1, 2]}):
        with pytest.raises(kp.InputError, match=r"row 2.*formula with no saved value"):
            kp.read_graph(file, **options)
    file = book(Sheet=[["from", "to", "sum"], ["a", "b", "=1+1"], ["b", "c", 2]])
    assert pairs(kp.read_graph(file)) == "a-b b-c"
    with pytest.raises(kp.InputError, match="formula with no saved value"):
        kp.read_graph(file, rel_where="sum = 2")
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(strict := file.with_name("strict"), "w") as new:
        for name in old.namelist():
            new.writestr(
                name,
                old.read(name).replace(
                    b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
                ),
            )
    with pytest.raises(kp.InputError, match="Strict Open XML"):
        kp.read_graph(strict)


TWO_GRAPHS = '<graph><edge source="a" target="b"/></graph><graph><edge source="a" target="c"/></graph>'
PARTITION = "*Partition p\n*Vertices 3\n1\n1\n2\n"


@pytest.mark.parametrize(
    ("text", "links", "said"),
    [
        ('*Vertices 2\n1 "a"\n2 "b"\n*Links 1\n# source target\n1 2 1\n', "a-b", ""),
        (f"*Network x\n*Vertices 3\n*Arcs\n1 2\n{PARTITION}*Network y\n*Vertices 4\n*Arcs\n3 4\n", "1-2", "2 networks"),
        (f"*Vertices 3\n*Network x\n*Edges\n1 2\n{PARTITION}", "1-2", ""),
        (f"<graphml>{TWO_GRAPHS}</graphml>", "a-b", "2 graphs, and the first was read"),
        ("dl n=3 format=nodelist1b\ndata:\n1 3\n0\n1 2\n", "1-3 2-3", ""),
        ("dl n=3 format=edgelist\ndata:\n1 2 1\n2 3 NA\n1 3 .\n", "1-2", ""),
        ('graph [ node [ label "a" ] node [ label "b" ] edge [ source "a" target "b" ] ]', "a-b", ""),
        ("graph [ node [ ] node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", "0-1", ""),
    ],
)
def test_graph_formats(read, caplog, text, links, said):
    assert pairs(read(text)) == links
    assert said in caplog.text if said else not caplog.text


def test_igraph_keeps_the_names_of_networkx():
    assert sorted(kp.find(igraph.Graph.from_networkx(nx.complete_graph("abc")), 1).members) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("save", "said"),
    [
        (lambda file: scipy.io.savemat(file, {"A": np.eye(2)}), r"\.mat.*scipy.io.loadmat"),
        (lambda file: np.savez(file, a=np.eye(2), b=np.eye(2)), "NumPy"),
        (lambda file: pickle.dump(nx.path_graph(2), file), "pickle"),
        (lambda file: file.write(gzip.compress(b"RDX3\nX\n\0\0")), "write.csv"),
        (lambda file: file.write(b"SQLite format 3\0"), "SQLite"),
    ],
)
def test_a_known_binary_file_is_named(save, said, tmp_path):
    save(content := io.BytesIO())
    (tmp_path / "graph").write_bytes(content.getvalue())
    with pytest.raises(kp.InputError, match=said):
        kp.read_graph(tmp_path / "graph")
