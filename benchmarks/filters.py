"""A pull with a condition or a weight, compared with the server's own scan of that property, on a scratch Neo4j."""

import argparse
from pathlib import Path

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from benchmarks.scratch_server import best_seconds, scratch_server
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.values import run_statement
from kplex_graphdb.store.load import LoadTarget, load

_PATTERN = "MATCH (a:Person)-[r:KNOWS]->(b:Person)"
_PROPERTIES = [
    "MATCH (a:Person) CALL (a) { SET a.age = toInteger(60 * rand()) } IN TRANSACTIONS",
    f"{_PATTERN} CALL (r) {{ WITH date('2010-01-01') + duration({{days: toInteger(2000 * rand())}}) AS day "
    "SET r.rating = toInteger(10 * rand()), r.minutes = 60 * rand(), r.since = day, "
    "r.at = datetime({date: day}), r.text = toString(day) } IN TRANSACTIONS",
]
_CASES = [  # the option, its value, and a condition in Cypher that reads the same
    ("rel_where", "rating >= 5", "r.rating >= 5"),
    ("rel_where", "rating >= 1", "r.rating >= 1"),
    ("rel_where", "rating != 5", "r.rating <> 5"),
    ("rel_where", "since >= 2013-01-01", "r.since >= date('2013-01-01')"),
    ("rel_where", "at >= 2013-01-01", "r.at >= datetime('2013-01-01')"),
    ("rel_where", "text >= 2013-01-01", "r.text >= '2013-01-01'"),
    ("node_where", "age >= 18", "a.age >= 18 AND b.age >= 18"),
    ("node_where", "age >= 50", "a.age >= 50 AND b.age >= 50"),
    ("weight", "rating", "r.rating >= 0"),
    ("weight", "minutes", "r.minutes >= 0"),
]


def _compare(connection: Connection, name: str, condition: str, cypher: str) -> str:
    db, given = kp.connect(connection.driver), {name: condition}
    scan = best_seconds(lambda: connection.rows(f"{_PATTERN} WHERE {cypher} RETURN max(id(a) + id(b))"), 7)
    pull = best_seconds(lambda: db.project(node_labels="Person", relationship_types="KNOWS", key="id", **given), 7)  # type: ignore[arg-type]
    return f"  {name} {condition}: scan {scan:.2f} s, pull {pull:.2f} s, {pull / scan:.2f} scans"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=["skewed-1000000"])
    parser.add_argument("--folder", type=Path, help="where to find graphs that are not generated")
    options = parser.parse_args()
    for name in options.graphs:
        graph = NamedGraph.from_edges(edges_of(name, options.folder))
        print(f"{name}: {graph.node_count:,} nodes, {graph.edge_count:,} relationships")
        with scratch_server() as (connection, _):
            load(connection, LoadTarget("Person", "KNOWS", "id"), graph)
            for text in _PROPERTIES:
                run_statement(connection, text)
            for case in _CASES:
                print(_compare(connection, *case), flush=True)


if __name__ == "__main__":
    main()
