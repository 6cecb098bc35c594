import gzip
import io
import random
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io

import kplex_graphdb as kp
from kplex_graphdb.store.write_graph_file import write_graph

# A triangle, a tail and a lone node, in each format.
EDGES = {frozenset(pair) for pair in [(1, 2), (1, 3), (2, 3), (3, 4)]}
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


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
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
    with pytest.raises(kp.InputError, match="--format matrix"):
        read(table.encode())


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b"p edge 3 3\ne 1 2\n", "g", "declares 3 edges"),
        (b"p edge 3 1\ne 0 2\n", "g", "line 2: '0' is not a node"),
        (b"p edge 4000000000 1\n", "g", "the limit is 1,000,000,000"),
        (b"%%MatrixMarket matrix coordinate pattern general\n9000000000 9000000000 1\n", "g", "the limit is"),
        (b"*Vertices 99999999999\n", "g", "the limit is"),
        (b"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "g", "square"),
        (SAMPLES["mtx"][:-6], "g", "declares 4 edges"),
        (SAMPLES["dimacs-binary"][:-2], "g", "cut short"),
        (SAMPLES["metis"][:-4], "g.graph", "both its ends"),
        (SAMPLES["graphml"][:-9], "g", "line 2: the XML is broken"),
        (SAMPLES["gml"][:-3], "g", "cut short"),
        (b'<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>', "g", "not expanded"),
        (b"<graphml>" + b"<a>" * 1000, "g", "nested"),
        (b"graph [" + b"a [" * 1000, "g", "nested"),
        (b'{"nodes": [], "links": []}', "g", "JSON"),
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


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_graph_or_a_clear_error(read, name, fuzz_rounds):
    rng, refused = random.Random(name), 0
    for _ in range(fuzz_rounds):
        content = mutated(rng, rng.choice([bytes, bytes, bytes, gzip.compress, zipped])(SAMPLES[name]))
        try:
            read(content, format=rng.choice([None, None, None, "matrix", "edges", "metis"]))
        except kp.InputError:
            refused += 1
    assert 0 < refused < fuzz_rounds


def test_an_archive_member_without_a_name(read):
    with pytest.raises(kp.InputError):
        read(zipped(b"1 2\n").replace(b"data", b"\0ata"))
