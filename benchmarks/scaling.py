"""The time and the peak memory of `kplex find FILE` on large graphs, and the memory that the check expects."""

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
from benchmarks.table import print_row
from kplex_graphdb.support.limits import BYTES_PER_TEXT_NAME, expected_bytes


class Shape(NamedTuple):
    edges: Callable[[int], Edges]  # makes a graph with that many edges
    row: str = "%d %d\n"


def _even(edges: int, mean_degree: int, planted: int = 0) -> Edges:
    rng, n = np.random.default_rng(edges), 2 * edges // mean_degree
    return np.vstack([rng.integers(0, n, (edges, 2)), planted_group(rng, n, planted)])


def _clustered(edges: int, size: int, density: float) -> Edges:
    """Each edge joins two nodes of one block. A block has `size` nodes."""
    rng, blocks = np.random.default_rng(edges), int(2 * edges / (size * size * density))
    return rng.permutation(blocks * size)[
        size * rng.integers(0, blocks, (edges, 1)) + rng.integers(0, size, (edges, 2))
    ]


_COLUMNS = "graph nodes edges size bound seconds peak_mb mb_above_a_tiny_graph bytes_an_edge expected_bytes_an_edge"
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


def _print_measured(name: str, measured: Measured, start_up: float) -> None:
    found, above = json.loads(measured.output), measured.megabytes - start_up
    nodes, edges = found["graph"]["nodes"], found["graph"]["edges"]
    left = [stage for stage in found["stages"] if stage["name"] in ("degeneracy", "seeds")][-1]
    expected = expected_bytes(nodes, edges) + expected_bytes(left["nodes"], left["edges"], to_search=True)
    expected += BYTES_PER_TEXT_NAME * nodes * isinstance(found["groups"][0]["members"][0], str)
    memory = [round(measured.megabytes), round(above), f"{above * 2**20 / edges:.1f}", f"{expected / edges:.1f}"]
    print_row(name, nodes, edges, found["size"], found["upper_bound"], f"{measured.seconds:.1f}", *memory)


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
        print_row(*_COLUMNS.split())
        if options.file:
            _print_measured(options.file.name, min(run(["find", options.file, *question]) for _ in range(2)), start_up)
        for name, shape in _SHAPES.items():
            if not options.file and re.fullmatch(options.shapes, name):
                path = write_edges(Path(folder, "large.edges"), shape.edges(options.edges), shape.row)
                _print_measured(name, run(["find", path, *question]), start_up)


if __name__ == "__main__":
    main()
