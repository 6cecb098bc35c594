"""A million memberships with their property: written, read and dropped under db.memory.transaction.max=16m."""

import argparse
import time
from collections.abc import Callable

import numpy as np

import kplex_graphdb as kp
from benchmarks.peak import peak_megabytes
from benchmarks.scratch_server import scratch_server
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.database.connection import T
from kplex_graphdb.store.load import LoadTarget, load
from kplex_graphdb.store.write_run import drop_run


def _graph(nodes: int) -> NamedGraph:
    """Circles of twenty, in which each node has about four links; and one link in ten goes to a random node."""
    rng, sources = np.random.default_rng(0), np.tile(np.arange(nodes), 2)
    targets = sources // 20 * 20 + rng.integers(20, size=len(sources))
    anywhere = rng.integers(nodes, size=(nodes // 5, 2))
    return NamedGraph.from_edges(np.vstack([np.column_stack([sources, targets]), anywhere]))


def _timed(step: str, work: Callable[[], T]) -> T:
    began, result = time.perf_counter(), work()
    print(f"{step}: {time.perf_counter() - began:.1f} s, peak so far {peak_megabytes():.0f} MB", flush=True)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1_000_000)
    nodes = parser.parse_args().nodes
    with scratch_server({"db.memory.transaction.max": "16m"}) as (connection, _):
        db = kp.connect(connection.driver)
        _timed("load", lambda: load(connection, LoadTarget("Person", "KNOWS", "id"), _graph(nodes)))
        graph = _timed("pull", lambda: db.project(node_labels="Person", key="id"))
        found = _timed("communities", lambda: kp.find_communities(graph))
        _timed("write", lambda: db.write(found, "social", property="community"))
        rows = _timed("query members", lambda: len(db.query("members")))
        print(f"{graph}: {rows:,} memberships in {len(db.query('summary')):,} communities")
        _timed("drop", lambda: drop_run(connection, "social"))
        print("left:", connection.rows("MATCH (n) RETURN count(n) AS nodes, count(n.community) AS properties"))


if __name__ == "__main__":
    main()
