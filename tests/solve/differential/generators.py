"""Random graphs of many shapes, as boolean matrices. `rng` is a NumPy generator."""

import numpy as np

import kplex_graphdb as kp


def as_graph(A):
    """Each node gets a loop, so that nodes without edges are in the graph too."""
    return kp.Graph.from_edges(np.argwhere(np.triu(A) | np.eye(len(A), dtype=bool)))


def uniform(rng, n, density):
    A = np.triu(rng.random((n, n)) < density, 1)
    return A | A.T


def complement(A):
    return ~A & ~np.eye(len(A), dtype=bool)


def union(graphs):
    A, at = np.zeros((sum(map(len, graphs)),) * 2, bool), 0
    for graph in graphs:
        A[at : at + len(graph), at : at + len(graph)], at = graph, at + len(graph)
    return A


def join(graphs):
    return complement(union([complement(graph) for graph in graphs]))


def shuffled(rng, A):
    order = rng.permutation(len(A))
    return A[np.ix_(order, order)]


def any_graph(rng, n, density):
    kind = rng.choice(["uniform", "uniform", "geometric", "skewed", "planted", "circulant", "nearly bipartite"])
    A = uniform(rng, n, density)
    if kind == "geometric":
        points = rng.random((n, 2))
        distance = np.linalg.norm(points[:, None] - points, axis=2)
        A = distance < np.quantile(distance, density)
    elif kind == "skewed":
        weights = rng.pareto(2.5, n) + 0.4
        A = rng.random((n, n)) < density * np.outer(weights, weights) / weights.mean() ** 2
    elif kind == "planted":
        for _ in range(rng.integers(1, 4)):
            group = rng.choice(n, rng.integers(1, n // 2 + 2), replace=False)
            A[np.ix_(group, group)] |= uniform(rng, len(group), rng.uniform(0.7, 1))
    elif kind == "circulant":  # regular, so with many ties
        A = (rng.random(n) < density)[(np.arange(n)[:, None] - np.arange(n)) % n]
    elif kind == "nearly bipartite":
        side = rng.random(n) < 0.5
        A = uniform(rng, n, 1.5 * density) & ((side[:, None] != side) | uniform(rng, n, 0.1))
    A = np.triu(A, 1)
    return shuffled(rng, A | A.T)


def rings(rng, size):
    """Small dense rings, each tied by one edge to a core without triangles. The best group is often two rings."""
    n = int(rng.integers(9, 14))
    core = np.isin((np.arange(n)[:, None] - np.arange(n)) % n, [1, n - 1, 4, n - 4][: rng.choice([2, 2, 4])])
    A = union([core] + [uniform(rng, size, rng.choice([0.85, 1, 1])) for _ in range(2)])
    for first in range(n, len(A), size):
        v = rng.integers(n)
        A[first, v] = A[v, first] = True
    return shuffled(rng, A)
