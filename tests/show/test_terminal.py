"""What people read in a terminal of 80 columns."""

import shlex

import networkx as nx
import pytest
import rings
import samples

import kplex_graphdb as kp
from kplex_graphdb.api.result import answer_in
from kplex_graphdb.show.sizes import size_ranges
from kplex_graphdb.show.terminal.console import out
from kplex_graphdb.show.terminal.tables import print_table, wrapped

LONG = "4:0b5c1e7a-9f2c-4d11-8a3e-5d6f7a8b9c0d:{}"


@pytest.fixture
def screen(monkeypatch, capsys):
    monkeypatch.setattr(out(), "_width", 80)

    def printed(function, *arguments):
        function(*arguments)
        lines = capsys.readouterr().out.splitlines()
        assert max(map(len, lines)) <= 80
        return lines

    return printed


def test_hundreds_of_groups_fit_one_screen(screen):
    graph = nx.disjoint_union_all([*(nx.complete_graph(3 + i % 20) for i in range(400)), nx.empty_graph(5000)])
    result = kp.find(nx.relabel_nodes(graph, LONG.format), 2, top="all")
    lines = screen(answer_in(result).print, [["see", "all", *["of-it"] * 15]])
    text = " ".join(" ".join(lines).split())
    assert len(lines) <= 26
    assert "Found 400 groups" in text and "They cover 5,000 of the 10,000 nodes (50%)." in text
    assert "Size 20 to 22 10 to 19 6 to 9 5 4 3 Groups 60 200 80 20 20 20" in text
    assert "390 more groups" in text and "see all of-it" in text
    assert all(f"{group.members[0]} and 21 more" in text for group in result.groups[:10])


def test_a_few_groups_are_named_in_full(screen):
    result = kp.find(nx.les_miserables_graph(), 2, top=3)
    words = " ".join(screen(answer_in(result).print)).replace(",", "").split()
    assert {name for group in result.groups for name in group.members} <= set(words)


def test_one_group_keeps_long_names_whole(screen):
    graph = nx.relabel_nodes(nx.complement(nx.cycle_graph(8)), LONG.format)
    lines = screen(answer_in(kp.find(graph, 3)).print)
    words = " ".join(lines).replace(",", "").split()
    assert [words.count(name) for name in graph] == [3] * 8


def test_rings_come_before_households(screen):
    homes = [{"account": f"{home}-{i}", "Address": f"Road {home}"} for home in range(20) for i in range(7)]
    graph = kp.Graph.from_table(rings.story() + homes, key="account", **rings.OPTIONS)
    lines = screen(answer_in(kp.find(graph, 2, top="all")).print)
    first = lines[lines.index(next(line for line in lines if "Evidence" in line)) + 1]
    assert " ".join(first.split()) == "22 5 accounts, tied by 10 Phones R0, R1, R2, R3, R4"
    assert "21 are single-source" in " ".join(lines)


def test_communities_fit_one_screen(screen):
    found = kp.find_communities(nx.relabel_nodes(nx.ring_of_cliques(50, 5), LONG.format))
    lines = screen(found._answer.print)
    assert "  ... and 40 more communities." in lines
    assert len(lines) <= 24 and found.communities[0].name.split(",")[0] in " ".join(lines)


def test_a_wide_table_continues_below_its_rows(screen):
    lines = screen(print_table, ["n", "a", "b", "c"], [[1, "x" * 60, "y" * 60, None], [10, "x", "y" * 74, [1, 2]]])
    assert [line.split() for line in lines] == [
        *(["n", "a", "c"], ["1", "x" * 60], ["b:", "y" * 60]),
        *(["10", "x", "1,", "2"], ["b:"], ["y" * 74]),
    ]


@pytest.mark.parametrize("most_lines", [None, 1, 2])
def test_wrapping_loses_no_item(most_lines):
    items = [f"name{'x' * (i % 7)}{i}" for i in range(30)]
    for width in range(26, 90):
        lines = wrapped(items, width, most_lines)
        named, _, more = " ".join(lines).partition(" and ")
        assert named.split(", ") == items[: 30 - int(more.split()[0] if more else 0)]
        assert max(map(len, lines)) <= width and len(lines) <= (most_lines or 30)


def test_size_ranges_count_every_size_once():
    for sizes in [3], [3, 4, 4], range(3, 40), [2**i for i in range(1, 20)]:
        ranges = size_ranges(sizes)
        assert sum(each.number for each in ranges) == len(sizes) and len(ranges) <= 6


def test_the_commands_that_are_offered_work(kplex, neo, tmp_path):
    edges = nx.ring_of_cliques(12, 4).edges
    neo.add(edges)
    file = samples.write_edges(tmp_path / "it's here.txt", edges)
    for arguments in ["--", file], ["--key", "name", "--write=-my run", "--user", "neo4j"]:
        lines = kplex("find", "-k", 1, "--top", "all", *arguments, env=neo.env).stdout.splitlines()
        members, report = (shlex.split(line)[1:] for line in lines if line.startswith("  kplex "))
        assert len(kplex(*members, env=neo.env).stdout.splitlines()) == 1 + 48
        kplex(*report, env=neo.env, cwd=tmp_path)
        assert "Found 12 groups" in (tmp_path / "report.html").read_text()
        (tmp_path / "report.html").unlink()


def test_coverage_is_of_the_whole_graph_as_it_was(kplex, neo):
    neo.add([*samples.clique("abcde"), *samples.clique("vwxyz"), *((f"p{i}", f"q{i}") for i in range(15))])
    flags = ["--label", "Person", "--key", "name", "-k", 1, "--top", "all", "--min-size", 5]
    assert "They cover 10 of the 40 nodes (25%)." in kplex("find", *flags, "--write", "five", env=neo.env).stdout
    neo.rows("MATCH (n:Person) WHERE n.name IN ['a', 'b'] DETACH DELETE n")
    neo.rows("MATCH (n {name: 'z'}) REMOVE n.name")
    said = kplex("runs", "show", "five", env=neo.env).stdout
    assert "2 members have been deleted since." in said and "They cover 10 of the 40 nodes (25%)." in said
    assert neo.rows("MATCH (n:Person) WHERE n.name IS NULL RETURN elementId(n) AS id")[0]["id"] in said


def test_odd_names_keep_a_group_on_its_line(screen):
    names = ["Doe, Jo", "x" * 75, "Ann", "Bo"]
    graph = kp.Graph.from_edges([*samples.clique(names), *samples.clique(["p", "q", "r"])])
    lines = screen(answer_in(kp.find(graph, 1, top=2)).print)
    assert '      1     4     100%  "Doe, Jo", Ann, Bo and 1 more' in lines
