"""Tests whether the communities are better than chance.

A sparse random graph has a high modularity too, so the modularity is compared with that of a random graph.
"""

from statistics import fmean

import numpy as np

from kplex_graphdb.data.arrays import packed_unordered
from kplex_graphdb.data.csr import Csr, Int32Array, csr_of_ends
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search.communities.leiden import merged
from kplex_graphdb.search.communities.weighted_graph import Weights, modularity, weighted
from kplex_graphdb.sparse.csr import induced

_TRIAL_EDGES = 20_000  # a larger graph is sampled: modularity by chance depends on the degrees, and hardly on the size
_DENSE = 50  # from this mean degree, or half of all possible edges, the estimate is as good as a trial
_SMALL_EDGES, _SMALL_TRIALS = 2_000, 5  # a small random graph's modularity varies, so several are averaged
_REPAIR_ROUNDS = 6
_MARGIN, _MIN_MARGIN = 1.1, 0.02


def has_little_structure(graph: Csr, weights: Weights | None, label: Int32Array, state: SearchState) -> bool:
    """Whether a random graph with the same degrees and weights has about the modularity of this division, or more.

    Each vertex must have an edge.
    """
    weights = weights if weights is not None and weights.any() else None
    found, degrees = modularity(weighted(graph, weights), label), graph.degrees
    # Reichardt and Bornholdt (2006) estimate a random graph's modularity. Unequal weights act like fewer edges.
    spread = 1.0 if weights is None else np.square(weights).mean(dtype=np.float64) / weights.mean(dtype=np.float64) ** 2
    by_chance = float(np.sqrt(degrees).sum() / degrees.sum() * np.sqrt(spread - degrees.mean() / graph.order))
    if found <= 1.4 * by_chance + 0.05 and degrees.mean() < min(_DENSE, graph.order / 2) and not state.out_of_time():
        rng, trials = np.random.default_rng(0), _SMALL_TRIALS if graph.edges < _SMALL_EDGES else 1
        by_chance = fmean(_trial(graph, weights, rng) for _ in range(trials))
    return found < _MARGIN * by_chance + _MIN_MARGIN


def _trial(graph: Csr, weights: Weights | None, rng: np.random.Generator) -> float:
    """The modularity that the Louvain method finds in a random graph."""
    # Sampling every `stride`-th vertex keeps the degree distribution, if the sample is far larger than the mean degree.
    stride = max(min(graph.edges // _TRIAL_EDGES, int(graph.order / (20 * graph.degrees.mean()))), 1)
    random = _configuration_model(np.sort(graph.degrees)[stride // 2 :: stride], rng)
    if not random.edges:
        return 0.0
    drawn = None
    if weights is not None:
        ends = np.column_stack([np.repeat(np.arange(random.order), random.degrees), random.neighbours])
        drawn = rng.choice(weights, len(ends))[np.unique(packed_unordered(ends), return_inverse=True)[1]]
    trial = weighted(random, drawn)
    return modularity(trial, merged(trial, 1.0, lambda: False))


def _configuration_model(degrees: np.ndarray, rng: np.random.Generator) -> Csr:
    """A random graph with about these degrees, with its vertices in ascending order of degree.

    Loops and repeated edges are repaired by swapping ends with other edges. Any left after a few rounds are dropped.
    """
    stubs = rng.permutation(np.repeat(np.arange(len(degrees)), degrees))
    ends = stubs[: len(stubs) // 2 * 2].reshape(-1, 2)
    for _ in range(_REPAIR_ROUNDS):
        is_bad = np.ones(len(ends), bool)
        is_bad[np.unique(packed_unordered(ends), return_index=True)[1]] = False
        is_bad |= ends[:, 0] == ends[:, 1]
        if not is_bad.any():
            break
        swapped = is_bad | (rng.random(len(ends)) < is_bad.mean())
        ends[swapped] = rng.permutation(ends[swapped].reshape(-1)).reshape(-1, 2)
    graph, _ = csr_of_ends(len(degrees), ends)
    return induced(graph, np.argsort(graph.degrees, kind="stable").astype(np.uint32))
