import gzip
import io
import json
import random
import zipfile

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest
import scipy.io
from pyarrow import feather, parquet
from workbooks import workbook

import kplex_graphdb as kp
from kplex_graphdb.show.graph_file import write_graph

# A triangle, a tail and a lone node, in each format.
PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4)]
EDGES = set(map(frozenset, PAIRS))
SAMPLES = {
    "dimacs": b"c a comment\np edge 5 4\nn 1 7\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "dimacs-binary": b"15\nc x\np edge 5 4\n\x00\x80\xc0\x20\x00",
    "metis": b"% a comment\n5 4\n2 3\n1 3\n1 2 4\n3\n\n",
    "metis with weights": b"5 4 011 2\n9 9 2 1 3 1\n9 9 1 1 3 1\n9 9 1 1 2 1 4 1\n9 9 3 1\n9 9\n",
    "mtx": b"%MatrixMarket matrix coordinate real symmetric\n% x\n5 5 4\n2 1 .5\n3 1 1\n3 2 1\n4 3 1\n",
    "graphml": b'<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>'
    b'<node id="5"><data><node id="no"/></data></node>'
    b'<edge source="1" target="2"/><edge source="1" target="3"/><edge source="2" target="3"/>'
    b'<edge source="3" target="4"/></graph></graphml>',
    "gml": b'Creator "x"\ngraph [\n# a comment\n'
    + b"".join(b'node [ id %d label "%d" graphics [ id 0 ] ]\n' % (v + 10, v) for v in range(1, 6))
    + b"".join(b"edge [ source 1%d target 1%d ]\n" % pair for pair in [(1, 2), (2, 1), (1, 3), (2, 3), (3, 4)])
    + b"]\n",
    "pajek": b"% x\n*Vertices 5\n*Arcs\n1 2 0.5\n*Edgeslist\n3 1 2 4\n",
    "pajek matrix": b'*Vertices 5\n1 "1"\n*Matrix\n0 1 1 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 0\n0 0 0 0 0\n',
    "snap": b"# Nodes: 5\n# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t3\n3\t4\n5\t5\n",
    "konect": b"% sym unweighted\n% 5 5 5\n1 2 1 99\n1 3 1 99\n2 3 1 99\n3 4 1 99\n5 5 1 99\n",
    "neo4j-admin": b"since:int,:END_ID(Person),:START_ID(Person),:TYPE\n0,1,2,K\n0,1,3,K\n0,2,3,K\n0,3,4,K\n0,5,5,K\n",
    "apoc csv": b'"_id","_labels","name","_start","_end","_type"\n'
    + b"".join(b'"%d",":P","x",,,\n' % v for v in range(1, 6))
    + b"".join(b',,,"%d","%d","K"\n' % pair for pair in PAIRS),
    "gexf": b'<gexf xmlns="http://gexf.net/1.3"><graph><nodes>\n'
    + b"".join(b'<node id="n%d" label="%d"/>\n' % (v, v) for v in range(1, 6))
    + b"</nodes><edges>"
    + b"".join(b'<edge source="n%d" target="n%d"/>' % pair for pair in PAIRS)
    + b"</edges></graph></gexf>",
    "node-link": json.dumps(
        {"nodes": [{"id": v} for v in range(1, 6)], "links": [{"source": u, "target": v} for u, v in PAIRS]}, indent=1
    ).encode(),
    "d3 by position": json.dumps(
        {"nodes": [{"name": v} for v in "12345"], "links": [{"source": u - 1, "target": v - 1} for u, v in PAIRS]}
    ).encode(),
    "cytoscape": json.dumps(
        {
            "elements": {
                "nodes": [{"data": {"id": v}} for v in "12345"],
                "edges": [{"data": {"source": str(u), "target": str(v)}} for u, v in PAIRS],
            }
        }
    ).encode(),
    "adjacency with colons": b"1: 2 3\n2: 3\n3: 4\n5:\n",
    "dl": b"DL N=5\nFORMAT = FULLMATRIX\nDATA:\n0 1 1 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 0\n0 0 0 0 0\n",
    "dl edge list": b"dl n = 5 format = edgelist1\nlabels:\n1,2,3,4,5\ndata:\n1 2 1\n1 3 2\n2 3\n3 4\n1 5 0\n",
    "dl node list": b"dl n=5, format=nodelist1\nlabels embedded\ndata:\n1 2 3\n2 3\n3 4\n5\n",
    "dl lower half": b"dl n=5 format=lowerhalf diagonal absent\ndata:\n1\n1 1\n0 0 1\n0 0 0 0\n",
    "pajek relations": b'*Vertices 5\n*Arcs :1 "likes"\n1 2\n1 3\n*Edges :2 "knows"\n2 3\n3 4\n',
}
BY_EXTENSION = {"sif": b"1 pp 2 3\n2 pd 3\n3 pp 4\n5\n", "adjlist": b"# a comment\n1 2 3\n2 3\n3 4\n5\n"}


def saved(write):
    write(written := io.BytesIO())
    return written.getvalue()


def as_stream(file):
    with pa.ipc.new_stream(file, TABLE.schema) as writer:
        writer.write_table(TABLE, max_chunksize=2)


TABLE = pa.table({"weight": [0.5] * 5, "from": [1, 1, 2, 3, 5], "to": [2, 3, 3, 4, 5]})
BINARY = {
    "parquet": saved(lambda file: parquet.write_table(TABLE, file, row_group_size=2)),
    "arrow": saved(lambda file: feather.write_feather(TABLE, file)),
    "arrow stream": saved(as_stream),
    "xlsx": workbook(
        Notes=[["by us"]], Edges=[[None, "Friends"], [], [None, "From", "To"], *([None, *p] for p in [*PAIRS, (5, 5)])]
    ),
}


def contents(graph):
    return set(graph.nodes()), set(map(frozenset, graph.edges()))


@pytest.fixture
def read(tmp_path):
    def read(content, name="graph", **options):
        (tmp_path / name).write_bytes(content)
        return contents(kp.read_graph(tmp_path / name, **options))

    return read


def zipped(content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("readme.html", "about")
        archive.writestr("data", content)
    return packed.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
def test_content_decides_the_format(read, name):
    forms = [SAMPLES[name], gzip.compress(SAMPLES[name]), zipped(SAMPLES[name])]
    if name != "dimacs-binary":
        forms += [SAMPLES[name].decode().replace("\n", "\r\n").encode(code) for code in ("utf-8-sig", "utf-16")]
    for content in forms:
        assert read(content) == ({1, 2, 3, 4, 5}, EDGES)


@pytest.mark.parametrize("name", BINARY)
def test_a_binary_table(read, name):
    assert read(BINARY[name]) == ({1, 2, 3, 4, 5}, EDGES)


@pytest.mark.parametrize("extension", BY_EXTENSION)
@pytest.mark.parametrize("separator", [" ", "\t"])
def test_the_extension_decides_where_the_content_cannot(read, extension, separator):
    text = BY_EXTENSION[extension].decode().replace(" ", separator).replace("\n", "\r\n\r\n")
    assert read(text.encode("utf-16"), f"g.{extension.upper()}") == ({1, 2, 3, 4, 5}, EDGES)


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith(("dl", "pajek"))])
@pytest.mark.parametrize("case", [bytes.upper, bytes.lower])
def test_letter_case_and_blank_rows_do_not_count(read, name, case):
    assert read(case(SAMPLES[name]).replace(b"\n", b"\n\n")) == ({1, 2, 3, 4, 5}, EDGES)


def write_node_link(graph, file):
    file.write(json.dumps(nx.node_link_data(graph, edges="edges")).encode())


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf, write_node_link])
def test_key_and_show_name_attributes(tmp_path, write):
    graph = nx.Graph([(1, 2)])
    nx.set_node_attributes(graph, {1: {"mail": "a@x", "town": "Oslo"}, 2: {"mail": "b@x", "town": "Oslo"}})
    (path := tmp_path / "graph").write_bytes(saved(lambda file: write(graph, file)))
    [group] = kp.find(kp.read_graph(path, key="mail", show="town"), k=1).groups
    assert (group.members, group.captions) == (["a@x", "b@x"], ["Oslo", "Oslo"])
    with pytest.raises(kp.InputError, match="both have 'town'"):
        kp.read_graph(path, key="town")
    with pytest.raises(kp.InputError, match="Did you mean 'mail'"):
        kp.read_graph(path, key="mails")


def test_the_text_on_a_yed_node_is_its_label(read):
    node = '<node id="n{0}"><data key="d6"><y:Shape><y:NodeLabel>{0}<y:Model/></y:NodeLabel></y:Shape></data></node>'
    nodes = node.format("A") + node.format("B")
    text = f'<graphml xmlns:y="y"><graph>{nodes}<edge source="nA" target="nB"/></graph></graphml>'
    assert read(text.encode(), key="label") == ({"A", "B"}, {frozenset("AB")})


@pytest.mark.parametrize(
    ("content", "format"),
    [
        (b",x,y\na,1,0\nb,1,1\nc,0,1\n", "matrix"),
        (b"dl nr=3 nc=2\nrow labels:\na b c\ncol labels:\nx y\ndata:\n1 0\n1 1\n0 1\n", None),
        (b'*Vertices 5 3\n1 "a"\n2 "b"\n3 "c"\n4 "x"\n5 "y"\n*Edges\n1 4\n2 4\n2 5\n3 5\n', None),
        (b'*Vertices 5 3\n1 "a"\n2 "b"\n3 "c"\n4 "x"\n5 "y"\n*Matrix\n1 0\n1 1\n0 1\n', None),
    ],
)
def test_a_two_mode_network(read, caplog, content, format):
    assert read(content, format=format) == (set("abcxy"), set(map(frozenset, ["ax", "bx", "by", "cy"])))
    assert "`key='row', via='column'`" in caplog.text
    assert read(content, format=format, key="row", via="column") == (set("abc"), {frozenset("ab"), frozenset("bc")})
    assert read(content, format=format, key="column", via="row") == (set("xy"), {frozenset("xy")})


def test_a_matrix_with_one_kind_of_label_is_not_two_mode(read):
    assert read(b",A,B,C\na,0,1,0\nb,1,0,0\nc,0,0,0\n", format="matrix") == (set("abc"), {frozenset("ab")})
    with pytest.raises(kp.InputError, match="a row and a column for each node"):
        read(b",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\nTotal,1,1,0\n", format="matrix")


def test_a_symmetric_matrix_has_no_labels_though_its_first_row_equals_its_first_column(read):
    rng = random.Random(0)
    for _ in range(200):
        n, weights = rng.randint(2, 7), rng.choice([[0, 1], [0, 0, 4, 5, 7, 8, 9]])
        upper = np.triu(np.reshape(rng.choices(weights, k=n * n), (n, n)), 1)
        text = "".join(",".join(map(str, row)) + "\n" for row in upper + upper.T)
        edges = {frozenset(pair) for pair in (np.argwhere(upper) + 1).tolist()}
        if n < 4 or upper[1:].max() > 0:  # otherwise distinct weights above zeros cannot be told from labels
            assert read(text.encode(), format="matrix") == (set(range(1, n + 1)), edges), text


@pytest.mark.parametrize("corner", ["", "id", "0"])
def test_a_matrix_with_numbers_for_labels(read, caplog, corner):
    table = f"{corner},7,8,9\n7,0,1,0\n8,1,0,0\n9,0,0,0\n".encode()
    assert read(table, format="matrix") == ({7, 8, 9}, {frozenset((7, 8))})
    assert ("read as labels" in caplog.text) == (corner == "0")
    with pytest.raises(kp.InputError, match="no attributes"):
        read(table, format="matrix", show="name")


def test_a_gexf_node_keeps_the_attributes_that_follow_its_children(read):
    own = '<attvalues><attvalue for="mail" value="{}"/></attvalues>'.format
    nodes = f'<node id="1"><nodes><node id="2">{own("child")}</node></nodes>{own("parent")}</node>'
    text = f'<gexf><graph><nodes>{nodes}<node id="3">{own("x")}</node></nodes><edges><edge source="1" target="3"/>'
    assert read(f"{text}</edges></graph></gexf>".encode(), key="mail")[1] == {frozenset(("parent", "x"))}


def test_a_sheet_of_remarks_is_passed_over(read):
    assert read(workbook(About=[["Made by us"], ["in 2024"]], Nodes=[["id", "age"], [1, 30]], Data=PAIRS))[1] == EDGES


def test_stored_zeros_are_mentioned(read, caplog):
    read(b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.5\n2 3 0.0\n")
    assert "zero" in caplog.text


def test_a_workbook_keeps_the_limits(read):
    with pytest.raises(kp.InputError, match="rounded"):
        read(workbook(Sheet=[["source", "target"], [123456789012345000, 1]]))
    with zipfile.ZipFile(io.BytesIO(BINARY["xlsx"])) as book, zipfile.ZipFile(deep := io.BytesIO(), "w") as copy:
        for name in book.namelist():
            copy.writestr(
                name, book.read(name).replace(b"<sheetData>", b"<a>" * 1000 + b"</a>" * 1000 + b"<sheetData>")
            )
    with pytest.raises(kp.InputError, match="nested"):
        read(deep.getvalue())


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek, nx.write_gexf, write_node_link])
def test_what_networkx_writes(read, write):
    graph = nx.Graph([("José", "Müller, A"), ("NA", "007"), ("007", "7"), ("a & <b>", "7")])
    graph.add_node("lone")
    write(graph, written := io.BytesIO())
    assert read(written.getvalue()) == (set(graph), set(map(frozenset, graph.edges)))


def test_what_scipy_writes(read):
    scipy.io.mmwrite(written := io.BytesIO(), nx.to_scipy_sparse_array(graph := nx.karate_club_graph()))
    assert read(written.getvalue())[1] == {frozenset((u + 1, v + 1)) for u, v in graph.edges}


@pytest.mark.parametrize(
    "table", [",a,b,c\na,0,1,\nb,1,0,0\nc,0,0,0\n", "a;b;c\n0;0,5;0\n0;0;0\n0;0;0\n", "a 0 1 0\nb 1 0 0\nc 0 0 0\n"]
)
def test_an_adjacency_matrix_on_request(read, table):
    assert read(table.encode(), format="matrix") == (set("abc"), {frozenset("ab")})
    with pytest.raises(kp.InputError, match="format='matrix'"):
        read(table.encode())


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b"p edge 3 3\ne 1 2\n", "g", "declares 3 edges"),
        (b"p edge 3 1\ne 0 2\n", "g", "line 2: '0' is not a node"),
        (b"p edge 4000000000 1\n", "g", "the limit is 1,000,000,000"),
        (b"%%MatrixMarket matrix coordinate pattern general\n9000000000 9000000000 1\n", "g", "the limit is"),
        (b"*Vertices 99999999999\n", "g", "the limit is"),
        (b"*Vertices 2\n*Matrix\n0 x\n0 0\n", "g", "line 3: expected a number"),
        (b"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "g", "square"),
        (SAMPLES["mtx"][:-6], "g", "declares 4 edges"),
        (SAMPLES["dimacs-binary"][:-2], "g", "cut short"),
        (SAMPLES["metis"][:-4], "g.graph", "both its ends"),
        (SAMPLES["graphml"][:-9], "g", "line 2: the XML is broken"),
        (SAMPLES["gml"][:-3], "g", "cut short"),
        (b'<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>', "g", "not expanded"),
        (b"<graphml>" + b"<a>" * 1000, "g", "nested"),
        (b"graph [" + b"a [" * 1000, "g", "nested"),
        (b'{"nodes": [], "links": [', "g", "JSON is broken"),
        (b'{"nodes": [], "links": [{"source": 1}]}', "g", "link 1 lacks"),
        (b'{"nodes": ' + b"[" * 100_000, "g", "nested"),
        (b"<gexf>" + b"<a>" * 1000, "g", "nested"),
        (b'<!DOCTYPE g [<!ENTITY a "aaaa">]><gexf>&a;</gexf>', "g", "not expanded"),
        (b"dl n=99999999999\ndata:\n", "g", "the limit is"),
        (SAMPLES["dl"][:-10], "g", "cut short"),
        (BINARY["parquet"][:-20], "g", "cut short"),
        (BINARY["arrow"][:-20], "g", "cut short"),
        (BINARY["xlsx"][:-40], "g", "cut short|damaged"),
        (b"a 2\nb {}\nc {}\nb 0\nc 0\n", "g.adjlist", "multiline"),
        (b"% bip unweighted\n1 1\n", "out.g", "bipartite"),
        (gzip.compress(b"x" * (1 << 25), mtime=0), "g", "a line is longer"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_what_is_refused(read, content, name, message):
    with pytest.raises(kp.InputError, match=message):
        read(content, name)


def test_a_graph_that_would_not_fit_is_refused(read, monkeypatch):
    monkeypatch.setattr("psutil.virtual_memory", lambda: type("Memory", (), {"available": 1 << 30}))
    with pytest.raises(kp.InputError, match="GB of memory"):
        read(b"p edge 900000000 1\n")


@pytest.mark.parametrize("row", ["%d %d\n", "n%d n%d\n"])
def test_a_file_is_refused_as_soon_as_its_start_would_not_fit(read, monkeypatch, row):
    monkeypatch.setattr("psutil.virtual_memory", lambda: type("Memory", (), {"available": 1 << 20}))
    monkeypatch.setattr("kplex_graphdb.support.limits._ALWAYS_FITS", 0)
    with pytest.raises(kp.InputError, match=r"cells so far, needs about"):
        read("".join(row % (v, v + 1) for v in range(600_000)).encode() + b"a row that is never read")


def random_name(rng):
    words = [
        "a",
        "é",
        "7",
        "007",
        "-1",
        "NA",
        "source",
        "target",
        "x y",
        "#",
        "%",
        ",",
        ";",
        '"',
        "\t",
        "|",
        "<&>",
        "{",
        "}",
    ]
    return "".join(rng.choices(words, k=rng.randint(1, 3))).strip() or "blank"


@pytest.mark.parametrize("suffix", [".graphml", ".csv", ".tsv", ".edges", ".txt.gz", ".clq", ".mtx.xz", ".graph"])
def test_whatever_is_written_reads_back(tmp_path, suffix):
    rng = random.Random(suffix)
    for _ in range(150):
        names = (
            [rng.randrange(6) for _ in range(6)] if rng.random() < 0.4 else ["z", *(random_name(rng) for _ in range(5))]
        )
        graph = kp.Graph.from_edges([names[:2], *(rng.choices(names, k=2) for _ in range(rng.randint(0, 9)))])
        name_map = write_graph(graph._inner, path := tmp_path / f"out{suffix}")
        back = kp.read_graph(path)
        known = dict(enumerate(graph.nodes(), 1)) if name_map else {}
        assert {frozenset(str(known.get(v, v)) for v in edge) for edge in back.edges()} == {
            frozenset(map(str, edge)) for edge in graph.edges()
        }, path.read_bytes()
        assert back.node_count == (
            graph.node_count if name_map or suffix == ".graphml" else len(np.unique(graph._inner.adjacency.ends()))
        )


def mutated(rng, content):
    data = bytearray(content)
    pieces = [
        b"\n",
        b'"',
        b",",
        b";",
        b" ",
        b"\t",
        b"[",
        b"]",
        b"0",
        b"-1",
        b"9" * 5000,
        b"\xff",
        b"\0",
        b"#",
        "²".encode(),
        b"*",
    ]
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 0, 1, 3, 20])] = rng.choice(
            [b"", rng.choice(pieces), data[rng.randrange(len(data) + 1) :][:9]]
        )
    return bytes(data)


@pytest.mark.parametrize("name", [*SAMPLES, *BINARY, *BY_EXTENSION])
def test_damage_gives_a_graph_or_a_clear_error(read, name, fuzz_rounds):
    rng, refused, sample = random.Random(name), 0, (SAMPLES | BINARY | BY_EXTENSION)[name]
    for _ in range(fuzz_rounds):
        content = mutated(rng, rng.choice([bytes, bytes, bytes, gzip.compress, zipped])(sample))
        try:
            read(content, f"graph.{name}", format=rng.choice([None] * 5 + ["matrix", "edges", "metis", "dl", "json"]))
        except kp.InputError:
            refused += 1
    assert 0 < refused < fuzz_rounds


def test_an_archive_member_without_a_name(read):
    with pytest.raises(kp.InputError):
        read(zipped(b"1 2\n").replace(b"data", b"\0ata"))
