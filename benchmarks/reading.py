"""The time to read a large table of edges, compared with the minimum: Arrow's parser, and building the graph."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import kplex_graphdb as kp
from benchmarks.peak import peak_megabytes
from benchmarks.process import in_a_new_process
from benchmarks.table import print_row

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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=3_000_000)
    edges = parser.parse_args().edges
    print_row("nodes_are", "our_seconds", "arrow_seconds", "ratio", "our_peak_mb", "arrow_peak_mb")
    with tempfile.TemporaryDirectory() as folder:
        for kind, row in _ROWS.items():
            write_table(path := Path(folder, "edges.csv"), row, edges)
            runs = [
                [in_a_new_process(measured, read, path) for read in (kp.read_graph, with_arrow_alone)]
                for _ in range(_REPEATS)
            ]
            (ours, our_peak, our_edges), (arrow, its_peak, its_edges) = map(min, zip(*runs, strict=True))
            if our_edges != its_edges:
                raise SystemExit(f"The graphs differ: {our_edges:,} edges and {its_edges:,}.")
            print_row(kind, f"{ours:.2f}", f"{arrow:.2f}", f"{ours / arrow:.2f}", round(our_peak), round(its_peak))


if __name__ == "__main__":
    main()
