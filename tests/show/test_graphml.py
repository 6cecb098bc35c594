"""A run as GraphML, as two other libraries read it."""

import json

import igraph
import networkx as nx
import samples

import kplex_graphdb as kp
from kplex_graphdb.store import read_members
from kplex_graphdb.usecases.runs import open_run

NOVEL = nx.les_miserables_graph()


def read(file):
    graph = nx.read_graphml(file)
    assert (other := igraph.Graph.Read_GraphML(str(file))).vcount() == len(graph) and other.ecount() == len(graph.edges)
    return graph


def pairs(graph):
    return set(map(frozenset, graph.edges))


def test_stored_groups_and_communities(kplex, neo, db, tmp_path):
    neo.add(NOVEL.edges)
    graph, file = db.project(node_labels="Person", key="name"), tmp_path / "out.graphml"
    db.write(result := kp.find(graph, 2, top=4, overlap=2), "groups")
    db.write(found := kp.find_communities(graph), "social")

    kplex("report", "groups", "--format", "graphml", "-o", file, env=neo.env)
    ranks = {name: [r for r, group in enumerate(result.groups, 1) if name in group.members] for name in NOVEL}
    written = read(file)
    assert dict(written.nodes(data="group")) == {name: own[0] for name, own in ranks.items() if own}
    assert all(groups.split() == list(map(str, ranks[name])) for name, groups in written.nodes(data="groups"))
    assert pairs(written) == pairs(NOVEL.subgraph(written))

    kplex("report", "--format", "graphml", "-o", file, env=neo.env)
    written = read(file)
    assert (dict(written.nodes(data="community")), pairs(written)) == (found.membership, pairs(NOVEL))
    cores = {frozenset(core.members) for community in found.communities for core in community.cores}
    numbers = dict(written.nodes(data="core"))
    assert {frozenset(name for name in numbers if numbers[name] == n) for n in set(numbers.values()) - {0}} == cores

    for arguments, message in (
        (["groups", "social", "--format", "graphml"], "one run"),
        (["groups", "--format", "html"], "--format graphml"),
    ):
        assert message in kplex("report", *arguments, "-o", file, env=neo.env, status=2).stderr


def test_a_large_community_is_read_in_parts(neo, db, monkeypatch):
    neo.add(NOVEL.edges)
    db.write(found := kp.find_communities(db.project(node_labels="Person", key="name")), "social")
    monkeypatch.setattr(read_members, "_MAX_COLLECTED", 4)
    stored = open_run(db._connection, "social", with_links=True)
    assert dict(zip(stored.graph.nodes(), stored.community.tolist(), strict=True)) == found.membership


def test_a_run_from_a_query_has_the_links_within_its_groups(kplex, neo, db, tmp_path):
    neo.add([*samples.clique("abcd"), *samples.clique("xyz"), "ax"])
    db.write(
        kp.find(db.project(query="MATCH (source)-->(target) RETURN source, target", key="name"), 1, top=2), "asked"
    )
    said = kplex("report", "--format", "graphml", "-o", file := tmp_path / "out.graphml", env=neo.env).stderr
    assert "only the links within its groups" in said and len(read(file).edges) == 9


def test_names_stay_text(kplex, tmp_path):
    names = ["<a>&amp;", "'b\"", "c\x01", "c\\x01", "é\td"]
    (file := tmp_path / "odd.json").write_text(json.dumps(nx.node_link_data(nx.complete_graph(names), edges="links")))
    kplex("find", file, "-k", 1, "--report", tmp_path / "out.graphml")
    written = read(tmp_path / "out.graphml")
    assert sorted(label for _, label in written.nodes(data="label")) == sorted(
        n.replace("\x01", "\\x01") for n in names
    )
    assert len(written.edges) == 10
