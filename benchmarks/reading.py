"""Reading a large table of edges, beside the least that it could cost: Arrow's parser, and building the graph."""

import argparse
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import kplex_graphdb as kp
from benchmarks.peak import peak_megabytes

_ROWS = {"names": "user_{},user_{}\n", "quoted names": '"Name, {}","Name, {}"\n', "integers": "{},{}\n"}
_EDGES_PER_NODE = 10
_REPEATS = 3


def write_table(path: Path, row: str, edges: int) -> None:
    ends = np.random.default_rng(0).integers(edges // _EDGES_PER_NODE, size=(2, edges))
    with path.open("w") as file:
        file.write("source,target\n")
        file.writelines(map(row.format, *ends.tolist()))


def with_arrow_alone(path: Path) -> kp.Graph:
    """One thread parses the whole file and numbers the names. Nothing is checked, and the names are thrown away."""
    import pyarrow as pa
    from pyarrow import csv

    table = csv.read_csv(path, csv.ReadOptions(use_threads=False))
    cells = pa.chunked_array(table[0].chunks + table[1].chunks)
    chunks = cells.chunks if pa.types.is_integer(cells.type) else [c.indices for c in cells.dictionary_encode().chunks]
    return kp.Graph.from_edges(np.concatenate([np.from_dlpack(chunk) for chunk in chunks]).reshape(2, -1).T)


def measured(read: Callable[[Path], kp.Graph], path: Path) -> tuple[float, float, int]:
    began = time.perf_counter()
    graph = read(path)
    return time.perf_counter() - began, peak_megabytes(), graph.edge_count


def in_a_new_process(read: Callable[[Path], kp.Graph], path: Path) -> tuple[float, float, int]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(measured, read, path).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=3_000_000)
    edges = parser.parse_args().edges
    print("| nodes are | ours, s | Arrow alone, s | ratio | our peak MB | its peak MB |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for kind, row in _ROWS.items():
            write_table(path := Path(folder, "edges.csv"), row, edges)
            runs = [
                [in_a_new_process(read, path) for read in (kp.read_graph, with_arrow_alone)] for _ in range(_REPEATS)
            ]
            (ours, our_peak, our_edges), (arrow, its_peak, its_edges) = map(min, zip(*runs, strict=True))
            if our_edges != its_edges:
                raise SystemExit(f"The graphs differ: {our_edges:,} edges and {its_edges:,}.")
            print(f"| {kind} | {ours:.2f} | {arrow:.2f} | {ours / arrow:.2f} | {our_peak:.0f} | {its_peak:.0f} |")


if __name__ == "__main__":
    main()
