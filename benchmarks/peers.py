"""Running other solvers, which you build yourself. Their time is the one that they report."""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.cases import Case, Edges
from benchmarks.measure import Timing, best_of
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.show.graph_file import write_graph


def _words(edges: Edges) -> tuple[bytes, bytes]:
    """As 32-bit words: the word size, the node and arc counts and the degrees; then the neighbour lists."""
    graph = NamedGraph.from_edges(edges)
    head = np.concatenate([[4, graph.node_count, 2 * graph.edge_count], graph.adjacency.degrees])
    return head.astype(np.uint32).tobytes(), graph.adjacency.neighbours.tobytes()


def _last_count(pattern: str, output: str) -> int | None:
    found = re.findall(pattern, output)
    return int(found[-1]) if found else None


def _run(command: list[object], limit: float, answer: str, seconds: str, branches: str = "$^") -> Timing:
    """The last three arguments are patterns for the solver's output."""

    def once() -> Timing:
        try:
            output = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=limit).stdout
        except subprocess.TimeoutExpired:
            return Timing(limit, 0, finished=False)
        if not (times := re.findall(seconds, output)):
            raise SystemExit(f"{command[0]} ended without a result. Its output ends with: {output[-300:]}")
        return Timing(float(times[-1]), _last_count(answer, output), branches=_last_count(branches, output))

    return best_of(once)


def kpex(binary: Path, edges: Edges, case: Case, limit: float) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "graph.bin")).write_bytes(b"".join(_words(edges)))
        return _run([binary, file, case.k], limit, r"ground truth= (\d+)", r"kPEX time: ([\d.]+)", r"dfs_cnt= (\d+)")


def plexenum(binary: Path, edges: Edges, case: Case, limit: float) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "graph.bin")).write_bytes(b"".join(_words(edges))[4:])  # without the word size
        return _run([binary, file, "-k", case.k, "-q", case.min_size], limit, r"-plex: (\d+)", r"Running time ([\d.]+)")


def wodc(binary: Path, edges: Edges, case: Case, limit: float) -> Timing:
    """It prints no size if its peeling removes every node."""
    with tempfile.TemporaryDirectory() as folder:
        for name, words in zip(("b_degree.bin", "b_adj.bin"), _words(edges), strict=True):
            Path(folder, name).write_bytes(words)
        return _run([binary, folder, case.k], limit, r"defective clique: (\d+)", r"Total Time: ([\d.e-]+)")


def momc(binary: Path, edges: Edges, case: Case, limit: float) -> Timing:
    """Its time includes reading the file."""
    graph = NamedGraph.from_edges(edges)
    with tempfile.TemporaryDirectory() as folder:
        write_graph(graph, file := Path(folder, "graph.clq"))
        return _run([binary, file], limit, r"Max_CLQ (\d+)", r" Time ([\d.]+)", r" Branching (\d+)")


PEERS = {"kpex": kpex, "momc": momc, "plexenum": plexenum, "wodc": wodc}
