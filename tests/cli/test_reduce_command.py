import csv
import json

import pytest
import samples

import kplex_graphdb as kp


def test_formats_and_shares(kplex, tmp_path):
    file = samples.write_edges(tmp_path / "in.txt", [*samples.clique("abcd"), "de", "ef", "xx"])
    reduce = ("reduce", file, "-k", 1, "--min-size")
    summary = json.loads(kplex(*reduce, 4, "-o", tmp_path / "out.clq", "--json").stdout)
    assert (summary["reduced"], summary["removed"]) == ({"nodes": 4, "edges": 6}, {"nodes": 0.4286, "edges": 0.25})
    with open(summary["names"]) as names:
        assert [row["name"] for row in csv.DictReader(names)] == list("abcd")
    assert "lone nodes, 1 here" in kplex(*reduce, 1, "-o", tmp_path / "out.edges").stderr
    assert kp.read_graph(tmp_path / "out.edges").edge_count == 8
    assert "must end in" in kplex(*reduce, 4, "-o", tmp_path / "out.xlsx", status=2).stderr
    assert "is being read" in kplex(*reduce, 4, "-o", file, status=2).stderr


@pytest.mark.parametrize(("model", "size", "stored"), [("defective", 3, "missing"), ("club", 4, "linked")])
def test_other_models_from_neo4j(kplex, neo, model, size, stored):
    neo.add(["ab", "ac", "ad", "de", "ef"])
    found = kplex("find", "-k", 2, "--model", model, "--key", "name", "--containing", "b", "--write", "r", env=neo.env)
    assert f"around b has {size} members. This is proved." in found.stdout
    assert neo.value("MATCH ()-[i:IN_KPLEX]->() RETURN count(i[$stored])", stored=stored) == size
    assert f"{size} members" in kplex("runs", "show", "r", env=neo.env).stdout
