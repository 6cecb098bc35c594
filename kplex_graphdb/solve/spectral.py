"""The spectral bound on the size of a group.

Let N be the adjacency matrix of the complement, J all ones, x the indicator of a group of q, and y any multipliers that
are not negative. Then x'Jx = q², and with W = N ∘ (y 1' + 1 y') / 2, x'Wx is the sum of y over each member's misses.
A member may miss `each` others, and all together `beyond` more, so x'Wx <= each y'x + beyond max(y). For

    M = J - W + each diag(y) + (beyond max(y) / q) I

this gives x'Mx >= q² = q x'x. So if qI - M is positive definite, no group has q members, nor more, as any subset of a
group is one. Floating point only chooses y and q. The proof is a Cholesky factorisation with a margin for its rounding.
"""

import functools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.data.models import Allowance
from kplex_graphdb.sparse.complement import Complement, complement_of

Reals = NDArray[np.floating[Any]]

_GRID = 2.0**-10  # multipliers on this grid, and up to its inverse, make every entry of M exact
_VECTORS, _KRYLOV_DEPTH = 16, 4
_FIRST_STEP, _LAST_STEP, _STEP_DECAY, _STALLS = 0.25, 0.002, 0.7, 6


@functools.cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def falling_bounds(graph: Csr, allowance: Allowance) -> Iterator[int]:
    """A proved bound after each step towards the best multipliers. It ends when they have settled."""
    absent, bound = complement_of(graph), graph.order
    steps = _descend(absent, allowance)
    refused = math.inf  # an estimate that was too low to be proved. Only a clearly lower one is tried again
    while True:
        with _libraries().limit(limits=1, user_api="blas"), np.errstate(all="ignore"):
            if (step := next(steps, None)) is None:
                return
            y, estimate = step
            if estimate + 0.02 < bound and estimate < refused - 0.05:
                q = math.floor(estimate + 0.02) + 1
                bound, refused = (q - 1, math.inf) if rules_out(absent, allowance, y, q) else (bound, estimate)
        yield bound


def rules_out(absent: Complement, allowance: Allowance, multipliers: Reals, q: int) -> bool:
    """Whether the multipliers prove that no group has q members.

    If Cholesky's method in floating point gets through A - dI, and d is above (n + 1) u trace(A) / (1 - 2 (n + 1) u)
    for the unit roundoff u, then A is positive definite (Rump, BIT 46, 2006). The margin is at least twice that.
    """
    y = np.clip(np.round(np.nan_to_num(multipliers.astype(np.float64)) / _GRID) * _GRID, 0, 1 / _GRID)
    shift = int(q / _GRID) + -allowance.beyond * int(y.max() / _GRID) // q  # in steps of the grid, rounded down
    A, n = -_matrix(absent, allowance, y), len(y)
    A.flat[:: n + 1] += shift * _GRID
    if A.diagonal().min() <= 0:
        return False
    A.flat[:: n + 1] -= math.ceil((n + 1) * np.finfo(np.float64).eps * A.trace() / _GRID) * _GRID
    try:
        return bool(np.isfinite(np.linalg.cholesky(A).diagonal()).all())
    except np.linalg.LinAlgError:
        return False


def _matrix(absent: Complement, allowance: Allowance, y: Reals) -> Reals:
    """M without its multiple of I."""
    M = np.add.outer(y / -2, y / -2)
    M *= absent
    M += 1
    M.flat[:: len(y) + 1] += allowance.each * y
    return M


def _descend(absent: Complement, allowance: Allowance) -> Iterator[tuple[Reals, float]]:
    """Multipliers, and about their bound. Many eigenvalues are near the top, so it lowers a soft maximum of them."""
    n, N = len(absent), absent.astype(np.float32)
    misses = N.sum(axis=1)
    y = np.clip(n / np.maximum(misses, 1), 1, 0.5 / _GRID).astype(np.float32)  # so that J - W has small row sums
    if allowance.beyond:
        y[:] = np.median(y)
    V = np.random.default_rng(0).standard_normal((n, min(_VECTORS, n)), np.float32)
    step, least, stalls, momentum = _FIRST_STEP, math.inf, 0, np.zeros(n, np.float32)
    while step > _LAST_STEP:
        M = _matrix(absent, allowance, y)
        for _ in range(2 if least < math.inf else 6):
            values, V = _top_eigenpairs(M, V)
        top, spent = float(values[-1]), allowance.beyond * float(y.max())
        estimate = (top + math.sqrt(top * top + 4 * spent)) / 2
        yield y, estimate
        stalls, least = (0, estimate) if estimate < 0.999 * least else (stalls + 1, least)
        if stalls == _STALLS:
            stalls, step = 0, step * _STEP_DECAY
        weights = np.exp((values - top) / (0.1 * step * estimate + 1e-3))
        weights /= weights.sum()
        slope = y * ((V * (allowance.each * V - N @ V)) @ weights)  # of the soft maximum, by the logarithm of y
        if spent:
            slope += spent / estimate * (is_highest := y > 0.97 * y.max()) / is_highest.sum()
        momentum = 0.6 * momentum + 0.4 * slope / (np.sqrt(np.square(slope).mean()) + 1e-12)
        y = np.clip(y * np.exp(-step * np.tanh(momentum)), _GRID, 1 / _GRID)


def _top_eigenpairs(M: Reals, V: Reals) -> tuple[Reals, Reals]:
    """Better ones than V, from a few powers of M on it. The largest comes last."""
    blocks = [V]
    for _ in range(_KRYLOV_DEPTH - 1):
        product = M @ blocks[-1]
        for block in blocks:
            product -= block @ (block.T @ product)
        blocks.append(product / (np.linalg.norm(product, axis=0) + 1e-20))
    basis = np.linalg.qr(np.hstack(blocks))[0]
    values, vectors = np.linalg.eigh(basis.T @ (M @ basis))
    return values[-V.shape[1] :], basis @ vectors[:, -V.shape[1] :]
