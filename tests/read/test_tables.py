"""Tables in the layouts that other tools write, and in each way of saving them."""

import itertools
import random
import subprocess
import sys
import unicodedata

import networkx as nx
import pytest

import kplex_graphdb as kp
from kplex_graphdb.read.files import source
from kplex_graphdb.read.files.delimited import arrow_blocks, text_table


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "table").write_text(text, encoding="utf-8")
        return set(map(frozenset, kp.read_graph(tmp_path / "table", **options).edges()))

    return read


def rows(header, row):
    def lines(pairs):
        return [*header, *(row.format(u=u, v=v, i=i, n=i + 1, t=5000 + 20 * i) for i, (u, v) in enumerate(pairs))]

    return lines


# Each shape, with | for its separator, and whether its reading is a choice that must be mentioned.
SHAPES = {
    "plain": (rows([], "{u}|{v}"), False),
    "weighted": (rows(["source|target|weight"], "{u}|{v}|{i}"), False),
    "contact list": (rows([], "{t}|{u}|{v}"), True),
    "contact list with a header": (rows(["t|i|j"], "{t}|{u}|{v}"), True),
    "a date first": (rows([], "2024-01-02|{u}|{v}"), True),
    "an index with a header": (rows(["|source|target"], "{i}|{u}|{v}"), False),
    "an index and the default header": (rows(["|0|1"], "{i}|{u}|{v}"), False),
    "row names of R": (rows(['"from"|"to"'], '"{n}"|"{u}"|"{v}"'), False),
    "start and end are times": (rows(["start|end|caller|callee"], "2024-01-02|2024-01-03|{u}|{v}"), True),
    "a relation by number": (rows(["head|relation|tail"], "{u}|3|{v}"), False),
    "airports": (rows(["airline|seats|source_airport|destination_airport"], "A{n}|{t}|{u}|{v}"), True),
    "neo4j browser": (rows(["a.name|b.name"], '"{u}"|"{v}"'), False),
    "a header that starts with #": (rows(["#score|node1|node2"], "0.{n}|{u}|{v}"), True),
    "triples": (rows([], "{u}|knows|{v}"), True),
    "counts first": (lambda pairs: [f"{len(set().union(*pairs))}|{len(pairs)}", *rows([], "{u}|{v}")(pairs)], True),
    "two long rows": (lambda pairs: ["|".join(map(str, ends)) for ends in zip(*pairs, strict=True)], True),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", [int, "p{}".format], ids=["numbers", "names"])
def test_each_shape_gives_its_graph(read, caplog, shape, name):
    (lines_of, is_a_choice), rng = SHAPES[shape], random.Random(shape)
    for separator in ",;\t" * 3:
        n = rng.randint(15, 60)
        pairs = [(name(u), name(v)) for u, v in nx.gnm_random_graph(n, 4 * n, rng).edges]
        pairs = [tuple(rng.sample(pair, 2)) for pair in rng.sample(pairs, len(pairs))]
        caplog.clear()
        assert read("\n".join(lines_of(pairs)).replace("|", separator)) == set(map(frozenset, pairs))
        assert len(caplog.records) == is_a_choice, caplog.text


@pytest.mark.parametrize("header", ["", "0,1\n"])
def test_pandas_without_names_for_its_columns(read, caplog, header):
    pairs = list(itertools.combinations("abcde", 2))
    index = "" if header else "{},"
    assert read(header + "".join(f"{index.format(i)}{u},{v}\n" for i, (u, v) in enumerate(pairs))) == set(
        map(frozenset, pairs)
    )
    assert len(caplog.records) == 1


@pytest.mark.parametrize("index", [range(90), random.Random(0).sample(range(120), 90)], ids=["in order", "sampled"])
def test_an_index_of_numbers_before_numbers(read, caplog, index):
    pairs = random.Random(1).sample(list(itertools.permutations(range(20), 2)), 90)
    assert read("".join(f"{i},{u},{v}\n" for i, (u, v) in zip(index, pairs, strict=True))) == set(map(frozenset, pairs))
    assert ["columns 2 and 3" in message for message in caplog.messages] == [True]


@pytest.mark.parametrize(
    ("text", "pairs", "options"),
    [
        ("start,end,a,b\n0,2,x,y\n0,1,y,z\n1,2,x,z\n", ["xy", "yz", "xz"], {}),
        ("start,end,town1,town2\n0,2,x,y\n0,1,x,y\n1,2,y,y\n", [(0, 2), (0, 1), (1, 2)], {}),
        ("who,whom,from,to\nx,y,1999,1995\ny,z,1999,2001\nx,z,1990,2001\n", ["xy", "yz", "xz"], {}),
        ("id,parent,depth\n2,1,1\n3,1,1\n4,2,2\n", [(2, 1), (3, 1), (4, 2)], {}),
        ("name1,name2,sex1,sex2\na,b,F,M\nc,d,M,F\n", ["ab", "cd"], {}),
        ("winner,loser\na,b\n", ["ab"], {}),
        ("0,1,2\n5,6,0.5\n6,7,0.2\n5,7,0.1\n", [(5, 6), (6, 7), (5, 7)], {}),
        (",,Visual Properties\nVertex 1,Vertex 2,Color\na,b\n", ["ab"], {}),
        ("name,friend1,friend2\na,b,c\nb,c,\n", ["ab", "ac", "bc"], {"format": "adjacency"}),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\na\tbinds\tb\tKEGG\n", ["ab"], {"format": "sif"}),
        ("1::7::5\n2::7::3\n3::1::3\n", [(1, 2)], {"delimiter": "::", "key": 1, "via": 2}),
    ],
)
def test_small_tables_of_other_tools(read, text, pairs, options):
    assert read(text, **options) == set(map(frozenset, pairs))


def test_a_weighted_tree_is_no_adjacency_list(read, caplog):
    assert len(read("".join(f"{v} {v // 2} {v % 9}\n" for v in range(1, 100)))) == 99
    assert not caplog.text


DECOMPOSED = unicodedata.normalize("NFD", "José")


@pytest.mark.parametrize(
    ("text", "pairs", "note"),
    [
        ("1,100000\n2,1e+05\n", [(1, 100000), (2, 100000)], "1e+05 was read as the integer"),
        ("1,2.0\n2,3.0\n", [(1, 2), (2, 3)], "2.0 was read as the integer"),
        ("Ann Lee,b\nAnn\u00a0Lee,c\n", [("Ann Lee", "b"), ("Ann Lee", "c")], "read as one"),
        (f"José,b\n{DECOMPOSED},c\n", [("José", "b"), ("José", "c")], "read as one"),
        (f"{DECOMPOSED},b\nb,A\u00a0B\n", [(DECOMPOSED, "b"), ("b", "A\u00a0B")], ""),
        ("007,7\n7,NA\n", [("007", "7"), ("7", "NA")], ""),
        ("1.5,2.0\n2.0,1.10\n", [("1.5", "2.0"), ("2.0", "1.10")], ""),
    ],
)
def test_one_node_has_one_name(read, caplog, text, pairs, note):
    assert read(text) == set(map(frozenset, pairs))
    assert note in caplog.text if note else not caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\n1,2\n1.23457E+17,2\n", r"line 3: 1.23457E\+17 is a long id"),
        (":START_ID(User),:END_ID(Film)\n1,1\n1,2\n2,1\n", "via="),
        ("name,e1,e2,e3\na,1,0,1\nb,0,1,1\nc,1,1,0\nd,0,0,1\n", "format='matrix'"),
        ("a b c d\nb c\nc d e f g\n", "format='adjacency'"),
    ],
)
def test_what_is_no_edge_list_is_refused(read, text, message):
    with pytest.raises(kp.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("userId,movieId,rating\n1,1,4.0\n1,2,3.5\n2,1,5.0\n", "key='userId', via='movieId'"),
        ("user,item\n" + "".join(f"u{u},i{i}\n" for u in range(3) for i in range(3)), "key='user', via='item'"),
        ("name,friend1,friend2\na,b,c\nb,c,a\nc,d,a\nd,c,b\n", "format='adjacency'"),
        ("196 242 3 881250949\n186 196 1 891717742\n22 377 5 878887116\n", "key=1, via=2"),
        ("0,1\n" + "".join(f"{1 + 7 * v % 20},{1 + v % 9}\n" for v in range(40)), "pandas"),
        ("5 6 7\n6 7\n7 8\n8 9\n9 5\n", "format='adjacency'"),
        ("a b c\nb c d\nc d a\nd a b\n", "format='adjacency'"),
        ("source,target\na,b\nb,c\nc,a\nc,d\n\nname,town\na,Oslo\n", "second table"),
    ],
)
def test_what_may_be_no_edge_list_is_mentioned(read, caplog, text, note):
    read(text)
    assert [note in message for message in caplog.messages] == [True], caplog.text


def untidy_table(rng):
    """Mostly regular rows, with now and then one of the things that Arrow and our splitter might see differently."""
    separator, width = rng.choice(",;\t "), rng.randint(2, 3)
    odd = [
        "007",
        "NA",
        "-3",
        " x ",
        '"q"',
        '"a,b"',
        '"a""b"',
        '"l\n# m"',
        'a"b',
        "é\u00a0",
        "#t",
        "2.0",
        "",
        '"',
        "9" * 20,
        '"a\\"b"',
        "#12",
        "NULL",
    ]
    name = rng.choice([str, "n{}".format])

    def line():
        if rng.random() < 0.03:
            return rng.choice(["", "# note", " ", separator * 2, separator.join(["source", "target", "w"][:width])])
        cells = [rng.choice(odd) if rng.random() < 0.005 else name(rng.randrange(30)) for _ in range(width)]
        return separator.join(cells) + rng.choice([""] * 60 + [separator, " "])

    footer = rng.choice([[], [], ["", "(9 rows affected)"], [f"Total{separator}7"], ["", '"Made by us"', '"today"']])
    return "\n".join([separator.join(["source", "target", "w"][:width]), *(line() for _ in range(120)), *footer])


def test_arrow_reads_what_the_splitter_reads(tmp_path, monkeypatch, fuzz_rounds):
    def reading(is_short):
        monkeypatch.setattr(source.Source, "is_short", is_short)
        try:
            graph = kp.read_graph(path)
        except kp.InputError as error:
            return str(error)
        return graph.nodes(), graph.edges()

    parse, parsed = arrow_blocks.parse_regular, []
    monkeypatch.setattr(arrow_blocks, "parse_regular", lambda *given: parsed.append(parse(*given)) or parsed[-1])
    monkeypatch.setattr(text_table, "_LAST_LINES", 8)
    rng, path = random.Random(0), tmp_path / "table"
    for _ in range(2 * fuzz_rounds):
        monkeypatch.setattr(source, "_BLOCK", rng.choice([16, 100, 100, 10_000]))
        path.write_text(text := untidy_table(rng), encoding="utf-8")
        assert reading(is_short=False) == reading(is_short=True), text
    assert 0 < sum(block is None for block in parsed) < len(parsed) / 2


def test_an_error_far_down_a_large_file_names_its_line(read):
    with pytest.raises(kp.InputError, match="line 200002: an edge needs two names"):
        read("source,target\n" + "".join(f"n{i},n{i + 1}\n" for i in range(200_000)) + "alone\na,b\n")


def test_a_small_file_imports_no_table_library(tmp_path):
    (tmp_path / "small.csv").write_text("source,target\na,b\n")
    code = "import sys, kplex_graphdb as kp; kp.find(kp.read_graph('small.csv'), 1); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert {"numba", "pyarrow", "pandas", "openpyxl"}.intersection(modules.stdout.split()) == {"numba"}


@pytest.mark.parametrize("comment", ["", "# end\n", "\n% the end\n"])
def test_comments_are_not_counted_as_edges_below_a_line_of_counts(read, comment):
    pairs = [(0, 1), (1, 2), (2, 3), (0, 3), (0, 2)]
    assert read("4 5\n" + "".join(f"{u} {v}\n" for u, v in pairs) + comment) == set(map(frozenset, pairs))
