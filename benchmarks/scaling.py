"""The time and the peak memory of `kplex find FILE` on large graphs, beside what the memory check expects."""

import argparse
import json
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.cases import Edges, planted_group, skewed, write_edges
from benchmarks.command import Measured, run
from kplex_graphdb.support.limits import BYTES_PER_TEXT_NAME, expected_bytes


class Shape(NamedTuple):
    edges: Callable[[int], Edges]  # from their number
    row: str = "%d %d\n"


def _even(edges: int, mean_degree: int, planted: int = 0) -> Edges:
    rng, n = np.random.default_rng(edges), 2 * edges // mean_degree
    return np.vstack([rng.integers(0, n, (edges, 2)), planted_group(rng, n, planted)])


def _clustered(edges: int, size: int, density: float) -> Edges:
    """Each edge lies within a block of so many nodes."""
    rng, blocks = np.random.default_rng(edges), int(2 * edges / (size * size * density))
    return rng.permutation(blocks * size)[
        size * rng.integers(0, blocks, (edges, 1)) + rng.integers(0, size, (edges, 2))
    ]


_SHAPES = {
    "skewed, planted": Shape(skewed),
    "degree 3, planted": Shape(lambda m: _even(m, 3, 60)),
    "degree 6, planted, text names": Shape(lambda m: _even(m, 6, 60), "person-%d person-%d\n"),
    "degree 6, even": Shape(lambda m: _even(m, 6)),
    "degree 20, even": Shape(lambda m: _even(m, 20)),
    "degree 1000, even": Shape(lambda m: _even(m, 1000)),
    "blocks of 20": Shape(lambda m: _clustered(m, 20, 0.7)),
    "blocks of 400": Shape(lambda m: _clustered(m, 400, 0.5)),
}


def _row(name: str, measured: Measured, start_up: float) -> str:
    found, above = json.loads(measured.output), measured.megabytes - start_up
    nodes, edges = found["graph"]["nodes"], found["graph"]["edges"]
    left = [stage for stage in found["stages"] if stage["name"] in ("degeneracy", "seeds")][-1]
    expected = expected_bytes(nodes, edges) + expected_bytes(left["nodes"], left["edges"], to_search=True)
    expected += BYTES_PER_TEXT_NAME * nodes * isinstance(found["groups"][0]["members"][0], str)
    answer = found["size"] if found["optimal"] else f"{found['size']} to {found['upper_bound']}"
    return (
        f"| {name} | {nodes:,} | {edges:,} | {answer} | {measured.seconds:.1f} | {measured.megabytes:.0f} "
        f"| {above:.0f} | {above * 2**20 / edges:.1f} | {expected / edges:.1f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=20_000_000)
    parser.add_argument("--shapes", default=".*", help="only those that match this pattern")
    parser.add_argument("--file", type=Path, help="measure this file instead")
    parser.add_argument("--limit", default="20", help="seconds for each search")
    parser.add_argument("-k", type=int, default=3)
    options = parser.parse_args()
    question = ["-k", options.k, "--json", "--time-limit", options.limit]
    with tempfile.TemporaryDirectory() as folder:
        tiny = write_edges(Path(folder, "tiny.edges"), _even(200, 12))
        start_up = min(run(["find", tiny, *question]).megabytes for _ in range(2))
        print("| graph | nodes | edges | answer | s | MB | above a tiny graph | bytes an edge | expected |")

        if options.file:
            print(_row(options.file.name, min(run(["find", options.file, *question]) for _ in range(2)), start_up))
        for name, shape in _SHAPES.items():
            if not options.file and re.fullmatch(options.shapes, name):
                path = write_edges(Path(folder, "large.edges"), shape.edges(options.edges), shape.row)
                print(_row(name, run(["find", path, *question]), start_up), flush=True)


if __name__ == "__main__":
    main()
