"""How evenly the number of communities follows the resolution, compared with igraph's Leiden."""

import argparse
import random
from pathlib import Path

import numpy as np

import kplex_graphdb as kp
from benchmarks.community_quality import as_igraph, public_graphs
from benchmarks.table import print_row

_RESOLUTIONS = np.sqrt(2) ** np.arange(-4, 13)


def _steps(divisions: list[list[int]]) -> list[float]:
    """Given the sizes in each division, the least and the greatest factor by which the effective number changes."""
    numbers = np.array([sum(sizes) ** 2 / np.square(sizes).sum() for sizes in divisions])
    factors = numbers[1:] / numbers[:-1]
    return [factors.min(), factors.max()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="a folder of NAME.edges.gz")
    print_row("graph", "our_least", "our_greatest", "leiden_least", "leiden_greatest")
    rows = []
    for name, path in public_graphs(parser.parse_args().graphs).items():
        graph = as_igraph(np.loadtxt(path))
        random.seed(0)
        ours = (kp.find_communities(graph, weight="weight", resolution=each).communities for each in _RESOLUTIONS)
        leiden = [graph.community_leiden("modularity", "root", each).sizes() for each in _RESOLUTIONS]
        rows.append(_steps([[community.size for community in found] for found in ours]) + _steps(leiden))
        print_row(name, *(f"{value:.2f}" for value in rows[-1]))
    for title, summary in (("least", np.min), ("median", np.median), ("greatest", np.max)):
        print_row(f"# {title}", *(f"{value:.2f}" for value in summary(rows, axis=0)))
    print(f"# our greatest step is larger than Leiden's on {sum(row[1] > row[3] for row in rows)} of {len(rows)}")


if __name__ == "__main__":
    main()
