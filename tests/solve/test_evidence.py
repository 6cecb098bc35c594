"""A ring's evidence, and the shared nodes that were skipped."""

import csv
import dataclasses
import json

import pytest
import rings
from rounds import rounds

import kplex_graphdb as kp
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.show.evidence import count_members


def test_evidence_is_that_of_plain_code():
    seen = set()
    for seed in rounds(60):
        rows, min_shared, most = rings.random_rows(seed), 1 + seed % 2, [4, 6, 100][seed % 3]
        graph = kp.Graph.from_table(
            rows, key="account", via=["Phone", "Address"], min_shared=min_shared, max_via_degree=most
        )
        for model, k in (("plex", 1), ("plex", 2), ("defective", 1), ("club", 2)):
            result = kp.find(graph, k, model=model, top="all", min_size=1 + seed % 3, overlap=2)
            seen |= {(model, single) for single in rings.check_evidence(result, rows, min_shared, most)}
    assert len(seen) == 6


def test_a_ring_that_also_shares_an_address_is_not_single_source():
    rows = rings.story() + [{"account": account, "Address": "9 Yard"} for account in rings.RING]
    result = kp.find(kp.Graph.from_table(rows, key="account", **rings.OPTIONS), 2, top="all")
    assert [(group.members, group.single_source) for group in result.groups] == [
        (rings.HOUSEHOLD, True),
        (rings.RING, False),
    ]
    assert result.groups[1].evidence[0] == {
        "node": "9 Yard",
        "labels": ["Address"],
        "caption": "9 Yard",
        "members": rings.RING,
        "degree": 5,
    }
    assert result.skipped == [{"node": "1 Long Road", "labels": ["Address"], "caption": "1 Long Road", "degree": 30}]
    assert dataclasses.replace(result, groups=result.groups[1:]).to_dict()["groups"] == [result.groups[1].to_dict()]


def test_the_most_common_hundred_are_listed():
    rows = [{"key": key, "thing": thing} for thing in range(150) for key in range(2 + thing)]
    result = kp.find(kp.Graph.from_table(rows, key="key", via="thing", max_via_degree=1), 1)
    assert (result.skipped_count, [each["node"] for each in result.skipped]) == (150, list(range(149, 49, -1)))
    assert json.loads(json.dumps(result.to_dict()))["groups"][0]["evidence"] == []


def test_a_graph_of_direct_links_has_none():
    result = kp.find(kp.Graph.from_edges([(1, 2)]), 1)
    assert (result.groups[0].evidence, result.groups[0].single_source, result.skipped) == (None, None, [])
    assert not {"evidence", "skipped", "filters"} & {*result.to_dict(), *result.groups[0].to_dict()}


def test_the_terminal_says_it_in_a_line(kplex, tmp_path):
    with (file := tmp_path / "accounts.csv").open("w", newline="") as opened:
        writer = csv.DictWriter(opened, ["account", "Phone", "Address"])
        writer.writeheader()
        writer.writerows(rings.story())
    flags = ["--key", "account", "--via", "Phone", "--via", "Address", "--max-via-degree", 20]
    lines = kplex("find", file, *flags, "-k", 2, "--top", "all").stdout.splitlines()
    assert "common to more than 20 accounts: the Address 1 Long Road (30)" in lines[1]
    assert {"Group 1: 6 accounts, all at one Address", "Group 2: 5 accounts, tied by 10 Phones"} <= set(lines)
    assert ["Phone", "555-0100", "0", "R0,", "R1"] in [line.split() for line in lines]


@pytest.mark.parametrize(
    ("holder", "said"),
    [
        ("Account", "accounts"),
        ("customer_id", "customers"),
        ("userId", "users"),
        ("Person", "people"),
        ("woman", "women"),
        ("Business", "businesses"),
        ("Company", "companies"),
        ("users", "users"),
        ("id", "members"),
        ("name", "members"),
        ("column1", "members"),
        (None, "members"),
    ],
)
def test_members_are_called_after_their_label(holder, said):
    assert count_members(5, Via(holder, (), 1, 1)) == f"5 {said}"


def test_a_couple_is_single_source_whatever_the_k():
    graph = kp.Graph.from_table([{"a": 1, "home": "x"}, {"a": 2, "home": "x"}], key="a", via="home")
    assert [kp.find(graph, k).groups[0].single_source for k in (1, 2, 3)] == [True] * 3


def test_one_common_node_is_not_named_as_the_tie_where_a_link_needs_two(kplex, tmp_path):
    (file := tmp_path / "visits.csv").write_text("guest,event\nA,x\nB,x\nC,x\nA,y\nB,y\nB,z\nC,z\nA,w\nC,w\n")
    shown = kplex("find", file, "--key", "guest", "--via", "event", "--min-shared", 2, "-k", 1).stdout
    assert "3 guests, tied by 4 events" in shown


def test_a_placeholder_as_a_key_is_mentioned(caplog):
    kp.Graph.from_table([{"plane": name, "route": "x"} for name in ("N1", "NA")], key="plane", via="route")
    assert "'NA' was read like any other of the values of plane" in caplog.text
