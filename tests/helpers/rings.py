"""Tables of accounts and what they share, and a plain implementation of evidence to compare with."""

import itertools
import random

import networkx as nx

RING, HOUSEHOLD = [f"R{i}" for i in range(5)], [f"H{i}" for i in range(6)]
OPTIONS = {"via": ["Phone", "Address"], "max_via_degree": 20}


def story():
    """Five accounts pass ten phones around, six live in one house, and thirty in one block."""
    rows = [
        {"account": account, "Phone": f"555-01{number:02}"}
        for number, pair in enumerate(itertools.combinations(RING, 2))
        for account in pair
    ]
    rows += [{"account": account, "Address": "12 Elm Street"} for account in HOUSEHOLD]
    return rows + [{"account": f"B{i}", "Address": "1 Long Road"} for i in range(30)]


def random_rows(seed):
    rng = random.Random(seed)
    return [
        {
            "account": rng.randrange(16),
            "Phone": f"p{rng.randrange(rng.choice([3, 30]))}",
            "Address": f"a{rng.randrange(12)}",
            "year": rng.randrange(2020, 2025),
        }
        for _ in range(rng.randrange(20, 50))
    ]


def create(neo, rows):
    neo.rows("UNWIND $rows AS row MERGE (a:Account {account: row.account}) SET a.odd = row.odd", rows=rows)
    for label in ("Phone", "Address"):
        neo.rows(
            f"UNWIND $rows AS row WITH row WHERE row.{label} IS NOT NULL MATCH (a:Account {{account: row.account}}) "
            f"MERGE (b:{label} {{value: row.{label}}}) CREATE (a)-[:USES {{year: row.year}}]->(b)",
            rows=rows,
        )


def holders(rows):
    found = {}
    for row, label in itertools.product(rows, ("Phone", "Address")):
        if label in row:
            found.setdefault((label, row[label]), set()).add(row["account"])
    return found


def linked(accounts, things, min_shared):
    graph = nx.empty_graph(accounts)
    pairs = itertools.combinations(accounts, 2)
    graph.add_edges_from((u, v) for u, v in pairs if sum({u, v} <= having for having in things) >= min_shared)
    return graph


def is_group(graph, model, k):
    if model == "club":
        return nx.is_connected(graph) and nx.diameter(graph) <= k
    if model == "plex":
        return all(len(graph) - degree <= k for _, degree in graph.degree)
    return nx.complement(graph).number_of_edges() <= k


def check_evidence(result, rows, min_shared, max_via_degree, is_whole=True):
    """Returns the groups' `single_source`."""
    everything = holders(rows)
    used = {thing: having for thing, having in everything.items() if len(having) <= max_via_degree}
    skipped = {(thing, len(having)) for thing, having in everything.items() if thing not in used}
    said = {((*each["labels"], each["caption"]), each["degree"]) for each in result.skipped}
    assert (said == skipped or (said < skipped and not is_whole)) and result.skipped_count == len(said)
    for group in result.groups:
        members = set(group.members)
        shared = {thing: (members & having, len(having)) for thing, having in used.items() if len(members & having) > 1}
        assert {(*e["labels"], e["caption"]): (set(e["members"]), e["degree"]) for e in group.evidence} == shared
        assert [len(e["members"]) for e in group.evidence] == sorted((len(m) for m, _ in shared.values()), reverse=True)
        assert linked(members, used.values(), min_shared).number_of_edges() == group.edges
        rest = linked(members, [having for having in used.values() if not members <= having], min_shared)
        assert group.single_source == (
            any(members <= having for having, _ in shared.values())
            and not (rest.edges and is_group(rest, result.model, result.k))
        )
    return {group.single_source for group in result.groups}
