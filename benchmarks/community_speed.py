"""The time for communities on one thread, compared with igraph's methods. Leiden runs to convergence."""

import argparse
import random
import tempfile
import time
from pathlib import Path

import numpy as np

import kplex_graphdb as kp
from benchmarks.cases import edges_of
from benchmarks.measure import Timing, best_of
from benchmarks.peak import peak_megabytes
from benchmarks.planted import lfr
from benchmarks.process import in_a_new_process

_METHODS = ("ours", "leiden", "label_propagation", "infomap")


def _time(method: str, file: Path) -> Timing:
    if method == "ours":
        kp.find_communities(kp.Graph.from_edges(lfr(300, 0.7)[0]))  # loads the kernels
        graph = kp.Graph.from_edges(np.load(file))
    else:
        import igraph

        random.seed(0)
        peer = igraph.Graph(edges=np.load(file)).simplify()

    def once() -> Timing:
        began = time.perf_counter()
        if method == "ours":
            found = kp.find_communities(graph, threads=1).communities
        elif method == "leiden":
            found = peer.community_leiden("modularity", n_iterations=-1)
        else:
            found = getattr(peer, f"community_{method}")()
        return Timing(time.perf_counter() - began, len(found))

    return best_of(once)._replace(megabytes=peak_megabytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=["lfr-200000", "lfr-2000000", "lfr-20000000"])
    parser.add_argument("--folder", type=Path, help="where to find graphs that are not generated")
    parser.add_argument("--methods", nargs="+", choices=_METHODS, default=_METHODS[:2])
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
