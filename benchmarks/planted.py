"""Graphs with planted communities, after Lancichinetti, Fortunato and Radicchi (2008)."""

import numpy as np
from numpy.typing import NDArray

from benchmarks.cases import Edges


def lfr(nodes: int, mixing: float, seed: int = 0) -> tuple[Edges, NDArray[np.int64]]:
    """The edges, and each node's community. `mixing` is the share of a node's links that go to random nodes.

    Degrees follow a power law of exponent 2 from 10 to 50, and so have a mean of 20. Sizes have the exponent 1, from
    20 to 200. Stubs are paired at random, so some edges come twice and count once.
    """
    rng = np.random.default_rng(seed)
    sizes = (20 * 10 ** rng.random(nodes // 20 + 1)).astype(np.int64)
    community = np.cumsum(sizes).searchsorted(np.arange(nodes), "right")
    degrees = np.sort(1 / (1 / 10 - rng.random(nodes) * (1 / 10 - 1 / 50)))
    degrees = degrees[np.argsort(np.argsort(sizes[community] * rng.random(nodes)))]  # high ones need a large community

    def stubs(share: float) -> NDArray[np.int64]:
        return np.repeat(np.arange(nodes), (share * degrees + rng.random(nodes)).astype(np.int64))

    inner, outer = stubs(1 - mixing), rng.permutation(stubs(mixing))
    inner = inner[np.argsort(community[inner] + rng.random(len(inner)))]
    edges = np.vstack([each[: len(each) // 2 * 2].reshape(-1, 2) for each in (inner, outer)])
    shuffled = rng.permutation(nodes)
    return shuffled[edges], community[np.argsort(shuffled)]
