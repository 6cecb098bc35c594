"""How closely our communities match the known ones, compared with igraph's Leiden, Infomap and label propagation."""

import argparse
import csv
import gzip
import random
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.metrics import adjusted_mutual_info_score

import kplex_graphdb as kp
from benchmarks.cases import Edges
from benchmarks.planted import lfr
from benchmarks.table import print_row

Labels = NDArray[np.int64]

_RUNS = 3  # of each peer, since they are randomised


def _ours(graph: Any) -> Labels:
    """A node without a community counts as a community by itself."""
    membership = kp.find_communities(graph).membership
    return np.array([membership.get(v, -1 - v) for v in range(graph.vcount())])


_PEERS: dict[str, Callable[[Any], Any]] = {
    "leiden": lambda graph: graph.community_leiden("modularity", n_iterations=-1),
    "infomap": lambda graph: graph.community_infomap(),
    "label_propagation": lambda graph: graph.community_label_propagation(),
}


def best_match_f1(found: Labels, known: list[list[int]]) -> float:
    """Each community's F1 with its best match, averaged by size. The score is the mean of both directions.

    Found communities of fewer than three are left out. The others are weighted by their members in known communities.
    """
    nodes, (_, label, sizes) = np.arange(len(found)), np.unique(found, return_inverse=True, return_counts=True)
    known_sizes, members = np.array(list(map(len, known))), np.concatenate(known)
    K = sparse.csr_array((np.ones(len(members)), members, np.append(0, known_sizes.cumsum())), (len(known), len(found)))
    shared = (K @ sparse.csr_array((sizes[label] >= 3, (nodes, label)))).tocoo()
    f1 = 2 * shared.data / (known_sizes[shared.row] + sizes[shared.col])
    of_known, of_found = np.zeros(len(known)), np.zeros(len(sizes))
    np.maximum.at(of_known, shared.row, f1)
    np.maximum.at(of_found, shared.col, f1)
    weights = np.bincount(label[np.unique(members)], minlength=len(sizes)) * (sizes >= 3)
    return float(of_known @ known_sizes / known_sizes.sum() + of_found @ weights / max(weights.sum(), 1)) / 2


def _scores(name: str, nodes: int, edges: Edges, score: Callable[[Labels], float]) -> list[float]:
    graph = igraph.Graph(nodes, edges).simplify()
    random.seed(0)  # igraph draws from Python's generator
    peers = (fmean(score(np.array(peer(graph).membership)) for _ in range(_RUNS)) for peer in _PEERS.values())
    _print(name, row := [score(_ours(graph)), *peers])
    return row


def _print(name: str, row: list[float]) -> None:
    print_row(name, *(f"{value:.3f}" for value in row))


def _public(folder: Path, name: str) -> list[float]:
    with gzip.open(folder / f"{name}.truth.gz", "rt") as lines:
        known = [list(map(int, line.split())) for line in lines]
    edges = np.loadtxt(folder / f"{name}.edges.gz", np.int64)
    return _scores(name, 1 + max(edges.max(), *map(max, known)), edges, lambda found: best_match_f1(found, known))


def _summarise(scores: dict[str, list[float]]) -> None:
    with Path(__file__).with_name("community_graphs.tsv").open(newline="") as table:
        tuned_on = {row["graph"] for row in csv.DictReader(table, delimiter="\t") if row["held_back"] == "no"}
    for title, names in [
        ("all", set(scores)),
        ("tuned on", tuned_on & set(scores)),
        ("others", set(scores) - tuned_on),
    ]:
        if names:
            _print(f"# mean of {len(names)}, {title}", list(np.mean([scores[name] for name in names], axis=0)))
    for column, peer in enumerate(_PEERS, 1):
        leads = [row[column] - row[0] for row in scores.values() if round(row[column], 3) > round(row[0], 3)]
        print(f"# {peer} is better on {len(leads)}, by at most {max(leads, default=0):.3f}")


def _planted(mixing: float) -> None:
    edges, known = lfr(5000, mixing)
    _scores(f"LFR {mixing} (AMI)", len(known), edges, lambda found: adjusted_mutual_info_score(known, found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--graphs", type=Path, help="a folder of NAME.edges.gz, and NAME.truth.gz with a community a line"
    )
    folder = parser.parse_args().graphs
    print_row("graph", "ours", *_PEERS)
    if folder:
        names = sorted(truth.name.removesuffix(".truth.gz") for truth in folder.glob("*.truth.gz"))
        _summarise({name: _public(folder, name) for name in names})
    for mixing in (0.1, 0.3, 0.5, 0.6, 0.7, 0.8):
        _planted(mixing)
    found = kp.find_communities(kp.Graph.from_edges(lfr(5000, 1)[0])).to_dict()
    print(f"# a random graph: modularity {found['modularity']:.2f}, little structure: {found['little_structure']}")


if __name__ == "__main__":
    main()
