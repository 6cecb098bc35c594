import bz2
import gzip
import lzma

import pytest

import kplex_graphdb as kp
from kplex_graphdb.read.files import source

NAMES = ["José", "Müller, A", "NA", "007", "7"]
RING = list(zip(NAMES, NAMES[1:] + NAMES[:1], strict=True))
NUMBERS = [(1, 2), (2, 3), (3, 1), (3, 40)]


def edges_of(graph):
    return {frozenset(pair) for pair in graph.edges()}


@pytest.fixture
def read(tmp_path):
    def read(content, name="graph.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return edges_of(kp.read_graph(tmp_path / name, **options))

    return read


def table(pairs, separator, extra=""):
    def quoted(name):
        return f'"{name}"' if separator in str(name) else str(name)

    return "".join(f"{quoted(u)}{separator}{quoted(v)}{extra.replace('|', separator)}\n" for u, v in pairs)


@pytest.mark.parametrize("pairs", [RING, NUMBERS])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("extra", ["", "|0.5|2024-01-02"])
@pytest.mark.parametrize(
    "top",
    ["", "source|target{}\n", "FROM|To{}\n", "My friends of 2024\n\nSource|Target{}\n", "# a comment\n% another\n"],
)
def test_shapes_of_a_table(read, pairs, separator, extra, top):
    top = top.format("|weight|date" if extra else "").replace("|", separator)
    assert read(top + table(pairs, separator, extra)) == set(map(frozenset, pairs))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_ways_to_save_it(read, encoding, line_end, pack, monkeypatch):
    monkeypatch.setattr(source, "_BLOCK", 7)  # letters and line ends fall across blocks
    text = "source,target\n\n" + table(RING, ",") + ",,\n"
    assert read(pack(text.replace("\n", line_end).rstrip().encode(encoding))) == set(map(frozenset, RING))


@pytest.mark.parametrize(
    ("content", "pairs"),
    [
        ("", []),
        ("source,target\n", []),
        ("a,b\nb,c\n", ["ab", "bc"]),
        ("source,target\na,b\n#a,d\n", ["ab"]),
        ("source,target\n1,2\n#1,3\n", [(1, 2)]),
        ("tag,user\n#a,b\n#c,b\n", [("tag", "user"), ("#a", "b"), ("#c", "b")]),
        ("a -> b\nb -> c\n", ["ab", "bc"]),
        ("a,knows,b\nb,likes,c\n", ["ab", "bc"]),
        ("1,a,b\n2,b,c\n", ["ab", "bc"]),
        ("Datum;Zahler;Empfänger;Betrag\n01.01.2024;a;b;5,00\n02.01.2024;b;c;1\n", ["ab", "bc"]),
        ("Friends\nMentor,Mentee\na,b\nb,c\n", ["ab", "bc"]),
        ("u,v\n1,2\n", [(1, 2)]),
        ("1 2\n# note\n2\t3 \n\n", [(1, 2), (2, 3)]),
        ("1 2 {}\n2 3 {'weight': 4}\n", [(1, 2), (2, 3)]),
        ("1 2\n2 3 0.5\n3 4\n", [(1, 2), (2, 3), (3, 4)]),
        ("1 2\n5000000000 2\n", [(1, 2), (5000000000, 2)]),
        ("-1 99999999999999999999\n", [(-1, 99999999999999999999)]),
        ("1 2\n2 03\n", [("1", "2"), ("2", "03")]),
        ("id,weight,target,source\n0,1,a,b\n", ["ab"]),
        (",who,whom\n0,a,b\n1,b,c\n", ["ab", "bc"]),
        ("user_a,user_b\nAnn,Bo\n", [("Ann", "Bo")]),
        ("user1,user2\nuser3,user4\n", [("user1", "user2"), ("user3", "user4")]),
        ("#python,#java\n# a comment\n#java,c\n", [("#python", "#java"), ("#java", "c")]),
        ("Jon Snow, Arya Stark\n", [("Jon Snow", "Arya Stark")]),
        ("1,001\t1,002\n1,002\t1,003\n", [("1,001", "1,002"), ("1,002", "1,003")]),
        ("2;0;5;1\n2;1;4;5\n3;0;5;5\n", [(2, 0), (2, 1), (3, 0)]),
        ("u,v,type\na,b,KNOWS\n", ["ab"]),
        ("sep=;\na,b;c\n", [("a,b", "c")]),
        ("1;2;0,5\n2;3;1,5\n", [(1, 2), (2, 3)]),
        ('"a\n# b",c\n', [("a\n# b", "c")]),
        ("source,target\na,b\nsource,target\nb,c\n", ["ab", "bc"]),
        ("4 5\n1 2\n1 3\n1 4\n2 3\n3 4\n", [(1, 2), (1, 3), (1, 4), (2, 3), (3, 4)]),
        ("1,2,5\n2,3,1\n1,3,2\n", [(1, 2), (2, 3), (1, 3)]),
    ],
)
def test_what_is_read(read, content, pairs):
    assert read(content) == set(map(frozenset, pairs))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3\n4 5\n", "line 2: an edge needs two names"),
        ("a,b\nc\n", "line 2: an edge needs two names"),
        ("a,b\nb,c\nMüller, A,d\n", "line 3: this row has 3 cells"),
        ('a,b\n"c,d\ne,f\n', "line 2: a quote is not closed"),
        ("1 2 3 4 5\n2 3\n3 4\n", "line 1: this row has 5 cells"),
        ("0,1,1\n1,0,1\n1,1,0\n", "adjacency matrix"),
        (",a,b\na,0,1\nb,1,0\n", "adjacency matrix"),
        ("a,b;c\nd,e;f\n", "`delimiter`"),
        ("Ann Lee   Bo Ray\nBo Ray    Cy Wu\n", "double quotes"),
        ("(1, 2)\n(2, 3)\n", "brackets"),
        ("source,target\n1,2\n3,1,000\n", "line 3: this row has 3 cells"),
        ("source,weight,since\na,1,2020\n", "`columns`"),
        ("1,2\n#N/A,3\n2,3\n3,4\n4,5\n", "line 2: a spreadsheet's error"),
        (gzip.compress(b"1 2\n" * 1000, mtime=0)[:-9], "cut short"),
        ("José,a\n".encode() + "José,b\n".encode("cp1252"), "line 2: this is not valid utf-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
)
def test_what_is_refused(read, content, message):
    with pytest.raises(kp.InputError, match=message):
        read(content)


def test_options_settle_doubts(read):
    assert read("a,b;c\nd,e;f\n", delimiter=";") == {frozenset(["a,b", "c"]), frozenset(["d,e", "f"])}
    assert read("x,y,z\n1,2,3\n", columns=["Z", "x"]) == read("1,2,3\n", columns=[1, 3]) == {frozenset([1, 3])}
    assert read("source,target\n", header=False) == {frozenset(["source", "target"])}
    assert read("cat,dog\na,b\n", header=True) == {frozenset("ab")}
    assert read("Łódź,a\n".encode("cp1250"), encoding="cp1250") == {frozenset(["Łódź", "a"])}


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("cat,dog\na,b\nb,c\nc,d\n", "If it is a header, give `header=True`"),
        ("Friends, 2024\na,b\nb,c\nc,d\n", "if it is a title"),
        ("a,2.0\n2,b\n", "2.0 and 2 are read as two nodes"),
        ("1,2\n2,3\nAnn,2\n", "'Ann' is not a plain integer"),
        ("a,b\n#c,b\nb,d\n", "line 2 was skipped as a comment"),
        ("Txn,Payer,Payee\nT1,a,b\nT2,b,c\n", "columns Payer and Payee"),
        ("a,x,b\nc,y,d\n", "columns 1 and 2"),
    ],
)
def test_a_guess_is_mentioned(read, caplog, content, note):
    read(content)
    assert note in caplog.text
