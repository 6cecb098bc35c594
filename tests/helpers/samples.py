"""Graphs with known answers, built from their definitions."""

import itertools

import numpy as np


def johnson():
    """johnson8-4-4 of the DIMACS challenge. Its largest k-plexes have 14, 14, 18 and 28 nodes for k = 1, 2, 3 and 5."""
    words = list(map(set, itertools.combinations(range(8), 4)))
    return [(u, v) for u, v in itertools.combinations(range(70), 2) if len(words[u] ^ words[v]) >= 4]


def dense(n, density, seed=0):
    return np.argwhere(np.triu(np.random.default_rng(seed).random((n, n)) < density, 1))


def too_hard():
    """No solver proves its largest 4-plex in a lifetime."""
    return dense(400, 0.8)


def clique(names):
    return list(itertools.combinations(names, 2))


def write_edges(path, pairs):
    path.write_text("".join(f"{u} {v}\n" for u, v in pairs))
    return path
