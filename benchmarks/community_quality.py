"""How closely our communities match the known ones, compared with igraph's Leiden and Infomap.

Each method is given a graph's weights. The peers get their square roots, with which they do better.
"""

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
from benchmarks.planted import lfr
from benchmarks.table import print_row

Labels = NDArray[np.int64]

_RUNS = 3  # of each peer, since they are randomised
_PEERS: dict[str, Callable[[Any], Any]] = {
    "leiden": lambda graph: graph.community_leiden("modularity", weights="root", n_iterations=-1),
    "infomap": lambda graph: graph.community_infomap(edge_weights="root"),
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


def public_graphs(folder: Path) -> dict[str, Path]:
    """The edge file of each graph in the folder, or below it."""
    return {path.name.removesuffix(".edges.gz"): path for path in sorted(folder.rglob("*.edges.gz"))}


def as_igraph(rows: NDArray[Any], nodes: int = 0) -> Any:
    """A third column holds the weights."""
    weights = rows[:, 2] if rows.shape[1] > 2 else np.ones(len(rows))
    graph = igraph.Graph(nodes, rows[:, :2].astype(np.int64), edge_attrs={"weight": weights.tolist()})
    graph.simplify(combine_edges="max").es["root"] = np.sqrt(graph.es["weight"]).tolist()
    return graph


def _labels(communities: list[dict[str, Any]], nodes: int) -> Labels:
    """A node without a community counts as a community by itself."""
    labels = -1 - np.arange(nodes)
    for community in communities:
        labels[community["members"]] = community["id"]
    return labels


def _scores(name: str, graph: Any, score: Callable[[Labels], float]) -> list[float]:
    """Our default level, our best level, each peer, and the better peer."""
    levels = kp.find_communities(graph, weight="weight", levels=True).to_dict()["levels"]
    ours = [score(_labels(level["communities"], graph.vcount())) for level in levels]
    default = next(value for value, level in zip(ours, levels, strict=True) if level["default"])
    random.seed(0)  # igraph draws from Python's generator
    peers = [fmean(score(np.array(peer(graph).membership)) for _ in range(_RUNS)) for peer in _PEERS.values()]
    _print(name, row := [default, max(ours), *peers, max(peers)])
    return row


def _print(name: str, row: list[float]) -> None:
    print_row(name, *(f"{value:.3f}" for value in row))


def _public(name: str, path: Path) -> list[float]:
    with gzip.open(path.with_name(f"{name}.truth.gz"), "rt") as lines:
        known = [list(map(int, line.split())) for line in lines]
    graph = as_igraph(np.loadtxt(path), 1 + max(map(max, known)))
    return _scores(name, graph, lambda found: best_match_f1(found, known))


def _summarise(scores: dict[str, list[float]]) -> None:
    with Path(__file__).with_name("community_graphs.tsv").open(newline="") as table:
        listed = {row["graph"]: row for row in csv.DictReader(table, delimiter="\t")}

    def having(**values: str) -> set[str]:
        return {name for name, row in listed.items() if values.items() <= row.items()}

    for title, names in {
        "the first collection": having(collection="first"),
        "the second collection": having(collection="second"),
        "tuned on": having(set_aside="no"),
        "set aside": having(set_aside="yes"),
        "set aside, of the second collection": having(set_aside="yes", collection="second"),
        "not listed": scores.keys() - listed.keys(),
    }.items():
        if rows := [scores[name] for name in names & scores.keys()]:
            _print(f"# mean of {len(rows)}, {title}", list(np.mean(rows, axis=0)))
    for column, peer in enumerate(_PEERS, 2):
        leads = [row[column] - row[0] for row in scores.values() if round(row[column], 3) > round(row[0], 3)]
        print(f"# {peer} is better on {len(leads)} of {len(scores)}, by at most {max(leads, default=0):.3f}")


def _planted(mixing: float) -> None:
    edges, known = lfr(5000, mixing)
    _scores(f"LFR {mixing} (AMI)", as_igraph(edges, len(known)), lambda found: adjusted_mutual_info_score(known, found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--graphs", type=Path, help="a folder of NAME.edges.gz, and NAME.truth.gz with a community a line"
    )
    folder = parser.parse_args().graphs
    print_row("graph", "ours", "our_best_level", *_PEERS, "better_peer")
    if folder:
        _summarise({name: _public(name, path) for name, path in public_graphs(folder).items()})
    for mixing in (0.1, 0.3, 0.5, 0.6, 0.7, 0.8):
        _planted(mixing)
    found = kp.find_communities(kp.Graph.from_edges(lfr(5000, 1)[0])).to_dict()
    print(f"# a random graph: modularity {found['modularity']:.2f}, little structure: {found['little_structure']}")


if __name__ == "__main__":
    main()
