"""The time for communities, compared with igraph's methods and with NetworKit's parallel Louvain.

Leiden runs to convergence. `ours_parallel` and `networkit` use all cores, and the others one thread. NetworKit is not
among the development tools: install it to run that method.
"""

import argparse
import importlib
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import kplex_graphdb as kp
from benchmarks.cases import Edges, edges_of
from benchmarks.measure import Timing, best_of
from benchmarks.peak import peak_megabytes
from benchmarks.planted import lfr
from benchmarks.process import in_a_new_process

_METHODS = ("ours", "ours_parallel", "leiden", "networkit", "infomap")


def _prepared(method: str, edges: Edges) -> Callable[[], int]:
    """The work to time, which returns the number of communities."""
    if method.startswith("ours"):
        kp.find_communities(kp.Graph.from_edges(lfr(300, 0.7)[0]))  # loads the kernels
        graph, threads = kp.Graph.from_edges(edges), 1 if method == "ours" else None
        return lambda: len(kp.find_communities(graph, threads=threads).communities)
    if method == "networkit":
        networkit = importlib.import_module("networkit")
        peer = networkit.GraphFromCoo(tuple(edges.T.astype(np.uint64, order="C")), int(edges.max()) + 1)
        peer.removeSelfLoops()
        peer.removeMultiEdges()
        return lambda: networkit.community.PLM(peer, refine=True).run().getPartition().numberOfSubsets()
    import igraph

    random.seed(0)
    peer = igraph.Graph(edges=edges).simplify()
    if method == "leiden":
        return lambda: len(peer.community_leiden("modularity", n_iterations=-1))
    return lambda: len(peer.community_infomap())


def _time(method: str, file: Path) -> Timing:
    work = _prepared(method, np.load(file))

    def once() -> Timing:
        began, communities = time.perf_counter(), work()
        return Timing(time.perf_counter() - began, communities)

    return best_of(once)._replace(megabytes=peak_megabytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=["lfr-200000", "lfr-2000000", "lfr-20000000"])
    parser.add_argument("--folder", type=Path, help="where to find graphs that are not generated")
    parser.add_argument("--methods", nargs="+", choices=_METHODS, default=_METHODS[:3])
    options = parser.parse_args()
    for name in options.graphs:
        edges = lfr(int(name[4:]) // 9, 0.3)[0] if name.startswith("lfr-") else edges_of(name, options.folder)
        print(f"{name}: {kp.Graph.from_edges(edges)}")
        with tempfile.TemporaryDirectory() as folder:
            np.save(file := Path(folder, "edges.npy"), edges.astype(np.uint32))
            for method in options.methods:
                timing = in_a_new_process(_time, method, file)
                print(
                    f"  {method}: {timing.seconds:.2f} s, {timing.megabytes:.0f} MB, {timing.answer:,} communities",
                    flush=True,
                )


if __name__ == "__main__":
    main()
