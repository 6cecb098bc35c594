"""The whole job on a scratch Neo4j, with each step compared with the server's own scan of the relationships."""

import argparse
from pathlib import Path

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from benchmarks.scratch_server import best_seconds, scratch_server
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.store.load import LoadTarget, load

_PATTERN = "MATCH (a:Person)-[:KNOWS]->(b:Person)"
BARE_SCAN = f"{_PATTERN} RETURN max(id(a) + id(b))"


def _measure(connection: Connection, k: int) -> dict[str, float]:
    db = kp.connect(connection.driver)

    def pull() -> kp.Graph:
        return db.project(node_labels="Person", relationship_types="KNOWS", key="id")

    def row_per_edge() -> object:
        with connection.driver.session(notifications_min_severity="OFF") as session:
            return [(a, b) for a, b in session.run(f"{_PATTERN} RETURN id(a), id(b)")]

    graph = pull()
    result = min((kp.find(graph, k) for _ in range(4)), key=lambda run: sum(stage.seconds for stage in run.stages))
    search = sum(stage.seconds for stage in result.stages if stage.name == "search")
    return {
        "bare scan": best_seconds(lambda: connection.rows(BARE_SCAN)),
        "pull": best_seconds(pull),
        "heuristics and peeling": sum(stage.seconds for stage in result.stages) - search,
        "search": search,
        "write": best_seconds(lambda: db.write(result, "benchmark")),
        "a row per edge, for comparison": best_seconds(row_per_edge, 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=["skewed-300000", "skewed-1000000"])
    parser.add_argument("--folder", type=Path, help="where to find graphs that are not generated")
    parser.add_argument("-k", type=int, default=3)
    options = parser.parse_args()
    for name in options.graphs:
        graph = NamedGraph.from_edges(edges_of(name, options.folder))
        with scratch_server() as (connection, _):
            load(connection, LoadTarget("Person", "KNOWS", "id"), graph)
            seconds = _measure(connection, options.k)
        print(f"{name}: {graph.node_count:,} nodes, {graph.edge_count:,} relationships")
        for step, time in seconds.items():
            print(
                f"  {step}: {time:.3f} s, {time / seconds['bare scan']:.2f} scans, {time / seconds['pull']:.1f} pulls"
            )


if __name__ == "__main__":
    main()
