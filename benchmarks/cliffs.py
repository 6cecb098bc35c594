"""Cases that are common in social graphs and could make a search very slow: hubs, overlapping groups and clubs.

Each generated graph is run at two sizes, one with ten times the edges. Time and memory should grow no faster.
"""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import kplex_graphdb as kp
from benchmarks.cases import Edges, edges_of
from benchmarks.peak import peak_megabytes
from benchmarks.process import in_a_new_process
from benchmarks.table import print_row
from kplex_graphdb.support.clock import working_time


def star(leaves: int) -> Edges:
    return np.column_stack([np.full(leaves, leaves), np.arange(leaves)])


def star_over_random(leaves: int) -> Edges:
    return np.vstack([star(leaves), np.random.default_rng(1).integers(leaves, size=(3 * leaves, 2))])


def clique(edges: int) -> Edges:
    return np.argwhere(np.tri(round((2 * edges) ** 0.5), k=-1))


def overlapping_cliques(edges: int) -> Edges:
    """Twenty cliques, each on a random sixth of the nodes."""
    rng, pairs = np.random.default_rng(1), clique(edges // 20)
    size = pairs.max() + 1
    return np.vstack([rng.choice(6 * size, size, replace=False)[pairs] for _ in range(20)])


class Shape(NamedTuple):
    graph: Callable[[int], Edges] | str  # or the name of a public graph
    size: int
    question: dict[str, Any]


SHAPES = [
    Shape(star, 200_000, {"k": 2, "model": "club"}),
    Shape(star, 100_000, {"k": 2, "top": "all", "overlap": 1}),
    Shape(star_over_random, 100_000, {"k": 3}),
    Shape(star, 30_000, {"k": 3, "model": "defective"}),
    Shape(clique, 500_000, {"k": 2, "top": 2, "overlap": 2}),
    Shape("ego-Facebook", 0, {"k": 2, "top": 5, "overlap": 3}),
    Shape("socfb-Caltech36", 0, {"k": 2, "model": "club"}),
    Shape("as-caida20071105", 0, {"k": 3, "model": "club"}),
    Shape(overlapping_cliques, 10_000_000, {"k": 3}),
]


def _measure(shape: Shape, size: int, folder: Path | None, limit: float) -> list[object]:
    """The nodes are shuffled, and compiling is not counted. The memory is the peak above that of a first, small run."""

    def graph_of(size: int) -> kp.Graph:
        edges = edges_of(shape.graph, folder) if isinstance(shape.graph, str) else shape.graph(size)
        return kp.Graph.from_edges(np.random.default_rng(1).permutation(edges.max() + 1)[edges])

    kp.find(graph_of(5_000), threads=1, time_limit=1, **shape.question)
    before, graph, began = peak_megabytes(), graph_of(size), working_time()
    result = kp.find(graph, threads=1, time_limit=limit, **shape.question)
    seconds, megabytes = working_time() - began, peak_megabytes() - before
    found = [result.size, result.upper_bound, len(result.groups), "yes" if result.optimal else "no"]
    return [graph.edge_count, *found, f"{seconds:.2f}", f"{megabytes:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--graphs", type=Path, help="a folder of NAME.edges.gz files; without it, public graphs are left out"
    )
    parser.add_argument("--only", default="", help="only the shapes whose name and question match this pattern")
    parser.add_argument("--limit", type=float, default=15, help="seconds for each")
    options = parser.parse_args()
    print_row("graph", "question", "edges", "size", "bound", "groups", "proved", "seconds", "mb")
    for shape in SHAPES:
        name = shape.graph if isinstance(shape.graph, str) else shape.graph.__name__.replace("_", " ")
        question = ", ".join(f"{key} {value}" for key, value in shape.question.items())
        sizes = [shape.size // 10, shape.size] if shape.size else [0] * bool(options.graphs)
        for size in sizes if re.search(options.only, f"{name} {question}") else []:
            print_row(name, question, *in_a_new_process(_measure, shape, size, options.graphs, options.limit))


if __name__ == "__main__":
    main()
