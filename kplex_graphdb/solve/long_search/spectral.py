"""The spectral upper bound on the size of a group.

Let N be the adjacency matrix of the complement, J the matrix of ones, x the indicator vector of a group of q members,
and y a non-negative multiplier for each vertex. Then x'Jx = q². With W = N ∘ (y 1' + 1 y') / 2, x'Wx is the sum over
the members v of y[v] times the number of other members that v misses (is not adjacent to). A member may miss `each`
others, and all members together may have `beyond` further misses, so x'Wx <= each y'x + beyond max(y). For

    M = J - W + each diag(y) + (beyond max(y) / q) I

this gives x'Mx >= q² = q x'x, that is, x'(qI - M)x <= 0. So if qI - M is positive definite, no group has q members. No
group has more either, since any subset of a group is a group.

Rounding errors cannot make the bound wrong. The approximate optimisation only chooses y and q. Positive definiteness is
then proved by a Cholesky factorisation, with a margin that covers its rounding errors.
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

_GRID = 2.0**-10  # multipliers are multiples of this and at most 1 / _GRID, so the matrix to factorise is exact
_VECTORS, _KRYLOV_DEPTH = 16, 4
_FIRST_STEP, _LAST_STEP, _STEP_DECAY, _STALLS = 0.25, 0.002, 0.7, 6


@functools.cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def falling_bounds(graph: Csr, allowance: Allowance) -> Iterator[int]:
    """Yield the lowest proved upper bound after each step that optimises the multipliers, until they converge."""
    absent, bound = complement_of(graph), graph.order
    steps = _descend(absent, allowance)
    refused = math.inf  # the last estimate whose proof failed. The next attempt needs a clearly lower one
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

    A is qI - M with its diagonal rounded down, so if A is positive definite, qI - M is too. A is positive definite if
    the floating-point Cholesky factorisation of A - dI succeeds for some d > (n + 1) u trace(A) / (1 - 2 (n + 1) u),
    where u is the unit roundoff (Rump, BIT 46, 2006). Here d is 2 (n + 1) u trace(A), rounded up to the grid.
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
    """J - W + each diag(y): the matrix M of the module docstring, without its last term."""
    M = np.add.outer(y / -2, y / -2)
    M *= absent
    M += 1
    M.flat[:: len(y) + 1] += allowance.each * y
    return M


def _descend(absent: Complement, allowance: Allowance) -> Iterator[tuple[Reals, float]]:
    """Gradient descent on the multipliers. Each step yields them, with an unproved estimate of the bound they give.

    Many eigenvalues of M are close to the largest, so the descent minimises a soft maximum of the top ones.
    """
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
        slope = y * ((V * (allowance.each * V - N @ V)) @ weights)  # the soft maximum's gradient with respect to log y
        if spent:
            slope += spent / estimate * (is_highest := y > 0.97 * y.max()) / is_highest.sum()
        momentum = 0.6 * momentum + 0.4 * slope / (np.sqrt(np.square(slope).mean()) + 1e-12)
        y = np.clip(y * np.exp(-step * np.tanh(momentum)), _GRID, 1 / _GRID)


def _top_eigenpairs(M: Reals, V: Reals) -> tuple[Reals, Reals]:
    """Approximate M's largest eigenvalues (ascending) and their vectors, by a block Krylov step from the guess V."""
    blocks = [V]
    for _ in range(_KRYLOV_DEPTH - 1):
        product = M @ blocks[-1]
        for block in blocks:
            product -= block @ (block.T @ product)
        blocks.append(product / (np.linalg.norm(product, axis=0) + 1e-20))
    basis = np.linalg.qr(np.hstack(blocks))[0]
    values, vectors = np.linalg.eigh(basis.T @ (M @ basis))
    return values[-V.shape[1] :], basis @ vectors[:, -V.shape[1] :]
