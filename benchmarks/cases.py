"""Tables of cases, and the graphs that they name."""

import argparse
import csv
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.models import MODELS
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.graph import read_file

Edges = NDArray[np.int64]


class Case(NamedTuple):
    suite: str
    graph: str
    k: int
    min_size: int | None = None
    answer: int | None = None

    @property
    def model(self) -> str:
        """A suite such as `k-club` is about that model."""
        return next((name for name in MODELS if name in self.suite), "plex")


GENERATED = [
    Case("generated", "random-150-0.5", 3),
    Case("generated", "random-100-0.8", 5),
    Case("generated", "random-300-0.3", 2),
    Case("generated", "skewed-500000", 2),
    Case("generated", "skewed-500000", 10),
]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--graphs", type=Path, help="a folder of NAME.edges.gz files; without it, graphs are generated")
    parser.add_argument("--cases", type=Path, help="a table with the columns suite (or problem), graph and k")
    parser.add_argument("--suite", default=".*", help="only the suites that match this pattern")
    parser.add_argument("--limit", type=float, default=600, help="seconds for each solver on each case")


def chosen(options: argparse.Namespace) -> list[Case]:
    if options.graphs is None and options.cases is None:
        return GENERATED
    with open(options.cases or Path(__file__).with_name("cases.tsv"), newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    numbers = [
        [int(text) if (text := row.get(key, "")).isdigit() else None for key in ("min_size", "answer")] for row in rows
    ]
    cases = [
        Case(r.get("suite") or r["problem"], r["graph"], int(r["k"]), *more)
        for r, more in zip(rows, numbers, strict=True)
    ]
    return [case for case in cases if re.fullmatch(options.suite, case.suite)]


def edges_of(name: str, folder: Path | None) -> Edges:
    """`random-N-DENSITY` and `skewed-EDGES` are generated. Any other name is a file in the folder."""
    kind, *sizes = name.split("-")
    if kind == "random":
        n = int(sizes[0])
        return np.argwhere(np.triu(np.random.default_rng(n).random((n, n)) < float(sizes[1]), 1))
    if kind == "skewed":
        return skewed(int(sizes[0]))
    if folder is None:
        raise SystemExit(f"The graph {name} needs --graphs.")
    if (file := next(folder.glob(f"{name}.edges*"), None)) is None:
        raise SystemExit(f"The folder {folder} has no graph {name}.")
    return read_file(file, ReadOptions()).adjacency.ends().astype(np.int64)


def skewed(edges: int, planted: int = 60, mean_degree: int = 20) -> Edges:
    """A Chung-Lu graph with degree exponent 2.5, and a planted group of density 0.95."""
    rng, n = np.random.default_rng(edges), 2 * edges // mean_degree
    pairs = rng.permutation(n)[(n * rng.random((edges, 2)) ** 3).astype(np.int64)]
    return np.vstack([pairs, planted_group(rng, n, planted)])


def planted_group(rng: np.random.Generator, n: int, size: int) -> Edges:
    return rng.choice(n, size, replace=False)[np.argwhere(np.triu(rng.random((size, size)) < 0.95, 1))]


def write_edges(path: Path, edges: Edges, row: str = "%d %d\n") -> Path:
    with path.open("w") as file:
        for at in range(0, len(edges), 1 << 20):
            numbers = edges[at : at + (1 << 20)].reshape(-1).tolist()
            file.write(row * (len(numbers) // 2) % tuple(numbers))
    return path
