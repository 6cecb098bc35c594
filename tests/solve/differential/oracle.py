"""Exact answers for graphs of some dozen nodes, given as boolean matrices.

They share no code with the solver, and no pruning rule beyond "too few candidates are left".
"""

import numba
import numpy as np

FREE, USED, ANCHOR = 0, 1, 2
STEPS = 3_000_000


class GaveUp(Exception):
    """The case is too hard for an oracle."""


def holds(A, members, model, k):
    inner = A[np.ix_(members, members)]
    missed = len(members) - 1 - inner.sum(1)
    if model != "club":
        return missed.max() < k if model == "plex" else missed.sum() <= 2 * k
    step = reach = (inner | np.eye(len(members), dtype=bool)).astype(np.float32)
    for _ in range(min(k, len(members)) - 1):
        reach = np.minimum(reach @ step, 1)
    return reach.all()


def largest(A, model, k, anchors=(), used=(), overlap=0):
    """The size of the largest group with the anchors. It may have `overlap` used nodes, and needs a new one."""
    role = np.zeros(len(A), np.int64)
    role[list(used)], role[list(anchors)] = USED, ANCHOR
    if model == "club":
        return _largest_club(A, k, role, overlap, bool(len(used)))
    if len(anchors) and not holds(A, list(anchors), model, k):
        return 0
    apart, state = ~A & ~np.eye(len(A), dtype=bool), np.array([0, STEPS])
    members = np.zeros(len(A), np.int64)
    members[: len(anchors)] = anchors
    rest = np.array([v for v in np.argsort(A.sum(1)) if role[v] != ANCHOR], np.int64)
    _extend(apart, model == "plex", k, role, overlap, bool(len(used)), members, len(anchors), rest, state)
    if state[1] < 0:
        raise GaveUp
    return int(state[0])


@numba.njit
def _fitting(apart, is_plex, k, members, candidates):
    """The candidates that could each join the members."""
    missed = np.array([apart[u][members].sum() for u in members])
    absent, fitting = missed.sum() // 2, []
    for v in candidates:
        own, overloads = 0, False
        for i, u in enumerate(members):
            own += apart[u, v]
            overloads |= apart[u, v] and missed[i] + 1 >= k
        if (own < k and not overloads) if is_plex else absent + own <= k:
            fitting.append(v)
    return np.array(fitting, np.int64)


@numba.njit
def _extend(apart, is_plex, k, role, overlap, needs_new, members, size, candidates, state):
    """`state` holds the best size, and the steps that are left."""
    roles = role[members[:size]]
    if (roles == USED).sum() > overlap:
        return
    if size > state[0] and (not needs_new or (roles == FREE).any()):
        state[0] = size
    candidates = _fitting(apart, is_plex, k, members[:size], candidates)
    state[1] -= 10
    for i in range(len(candidates)):
        if size + len(candidates) - i <= state[0] or state[1] < 0:
            break
        members[size] = candidates[i]
        _extend(apart, is_plex, k, role, overlap, needs_new, members, size + 1, candidates[i + 1 :], state)


def _largest_club(A, k, role, overlap, needs_new):
    """Of two nodes that are too far apart, one must go. So must one of those that break the overlap limit."""
    best, branches = 0, [(np.ones(len(A), bool), role == ANCHOR)]
    step = (A | np.eye(len(A), dtype=bool)).astype(np.float32)
    for _ in range(STEPS // 1000):
        if not branches:
            return best
        alive, kept = branches.pop()
        reach = within = step * np.outer(alive, alive)
        for _ in range(min(k, len(A)) - 1):
            reach = np.minimum(reach @ within, 1)
        hopeless = alive & ((reach.sum(1) <= best) | (reach[:, kept] == 0).any(1))
        if (hopeless & kept).any() or (role[kept] == USED).sum() > overlap or not alive.any():
            continue
        if hopeless.any():
            branches.append((alive & ~hopeless, kept))
            continue
        trouble = alive & ~kept & (reach.sum(1) < alive.sum())
        if not trouble.any() and (role[alive] == USED).sum() > overlap:
            trouble = alive & ~kept & (role == USED)
        if trouble.any():
            one = np.arange(len(A)) == trouble.argmax()
            branches += [(alive, kept | one), (alive & ~one, kept)]
        elif not needs_new or (role[alive] == FREE).any():
            best = int(alive.sum())
    raise GaveUp


def maximal_plexes(A, k, least):
    """Bron and Kerbosch's method, without a pivot."""
    apart, found, steps = ~A & ~np.eye(len(A), dtype=bool), [], iter(range(STEPS // 100))

    def extend(members, candidates, excluded):
        if next(steps, None) is None:
            raise GaveUp
        candidates, excluded = (_fitting(apart, True, k, members, given) for given in (candidates, excluded))
        if not len(candidates) and not len(excluded) and len(members) >= least:
            found.append(members.tolist())
        for i in range(min(len(candidates), len(members) + len(candidates) - least + 1)):
            extend(np.append(members, candidates[i]), candidates[i + 1 :], np.append(excluded, candidates[:i]))

    extend(np.arange(0), np.arange(len(A)), np.arange(0))
    return sorted(found)
