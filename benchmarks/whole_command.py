"""`kplex find --write` on a stored graph with text keys, compared with the server's own scan of the relationships."""

import argparse
import statistics
from pathlib import Path

import numpy as np

from benchmarks.cases import Edges, skewed
from benchmarks.command import Measured, run
from benchmarks.scratch_server import best_seconds, scratch_server
from benchmarks.whole_job import BARE_SCAN
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.store.load import LoadTarget, load


def _load(connection: Connection, label: str, nodes: int, ends: Edges) -> None:
    names = name_array(f"person-{number}" for number in range(nodes))
    load(connection, LoadTarget(label, "KNOWS", "id"), NamedGraph.from_ends(names, ends))


def _fill(connection: Connection, nodes: int) -> None:
    _load(connection, "Person", nodes, skewed(3 * nodes, mean_degree=6))
    _load(connection, "Few", 12, np.random.default_rng(0).integers(0, 12, (30, 2)))


def _measure(connection: Connection, home: Path, options: list[str], repeats: int) -> None:
    """Times the start-up, the command and the scan in turn, so that a noisy machine affects all three alike."""

    def find(label: str) -> Measured:
        return run(["find", "--label", label, *options, "-k", 2, "--write", label], home)

    rounds = [
        (find("Few"), find("Person"), best_seconds(lambda: connection.rows(BARE_SCAN), 2)) for _ in range(1 + repeats)
    ]
    few, many, scans = zip(*rounds[1:], strict=True)
    seconds = [statistics.median(each.seconds for each in runs) for runs in (few, many)]
    megabytes = [statistics.median(each.megabytes for each in runs) for runs in (few, many)]
    scan, edges = statistics.median(scans), connection.value("MATCH (:Person)-[r:KNOWS]->() RETURN count(r)")
    print(
        f"{edges:,} relationships, {' '.join(options)}: {many[0].output.splitlines()[0]}\n"
        f"  {seconds[1]:.2f} s, start-up {seconds[0]:.2f} s, a bare scan {scan:.2f} s: "
        f"{(seconds[1] - seconds[0]) / scan:.2f} scans\n"
        f"  {megabytes[1]:.0f} MB, start-up {megabytes[0]:.0f} MB: "
        f"{(megabytes[1] - megabytes[0]) * 2**20 / edges:.0f} bytes an edge",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=600_000, help="with three times as many relationships")
    parser.add_argument("--rounds", type=int, default=7, help="runs to take the median of")
    options = parser.parse_args()
    with scratch_server() as (connection, home):
        _fill(connection, options.nodes)
        for naming in (["--key", "id"], ["--key", "id", "--show", "id"]):
            _measure(connection, home, naming, options.rounds)


if __name__ == "__main__":
    main()
