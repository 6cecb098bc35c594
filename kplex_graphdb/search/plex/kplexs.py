"""BBMatrix, the search of kPlexS (Chang, Xu and Strash, PVLDB 16(2)). The rules have the paper's names.

RR5 deletes edges for a branch and its descendants. Deleted edges are logged in `g.trail`. Each open branch records
in `g.counts` how long the trail was when it was pushed, so that later deletions can be undone when it is popped.
"""

import numpy as np

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, smallest
from kplex_graphdb.search.engine.bit_matrix import tile_place
from kplex_graphdb.search.engine.workspace import DONE, NARROW, PAUSED, Context, Workspace, pop, push, report
from kplex_graphdb.search.plex.pair_rule import clashing
from kplex_graphdb.search.plex.rules import by_degree, joinable, safe_to_take
from kplex_graphdb.sparse.csr import signed


@inline
def _toggle_edge(g: Workspace, u: int, v: int) -> None:
    for a, b in ((u, v), (v, u)):
        g.rows[a, b >> 6] ^= np.uint64(1 << (b & 63))
        g.tiles[b >> 6, tile_place(a, g.words)] ^= np.uint64(1 << (b & 63))


@inline
def _open(g: Workspace, S: Bits, C: Bits) -> None:
    g.counts[g.top] = g.trail_size
    push(g, S, C, nothing(S))


@inline
def _restore_edges(g: Workspace) -> None:
    while g.trail_size > g.counts[g.top]:
        g.trail_size -= 1
        edge = signed(g.trail[g.trail_size])
        _toggle_edge(g, edge >> 16, edge & 0xFFFF)


@inline
def _rr4_and_ub2(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """Remove the candidates that clash with a member (see `clashing`). If two members clash, the branch is closed."""
    for u in S:
        clash = clashing(g, context, S, C, in_s, u)
        if clash & S:
            return nothing(C)
        C -= clash
    return C


@inline
def _rr5(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts) -> bool:
    """Delete each edge between clashing candidates: no wanted k-plex has both ends. Returns whether it deleted any."""
    before = g.trail_size
    for u in C:
        for v in (clashing(g, context, S, C, in_s, u) & C) - non_neighbours(g, u):
            if g.trail_size < len(g.trail):
                g.trail[g.trail_size] = u << 16 | v
                g.trail_size += 1
                _toggle_edge(g, u, v)
    context.budget -= len(C) * g.words_in_use >> 3
    return g.trail_size > before


@inline
def _reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits, int]:
    k = context.k
    while True:
        in_s = missing(g, S)
        if (in_s > k) & S:
            return nothing(S), nothing(S), -1
        C = joinable(g, k, S, C, in_s)  # RR1 and RR2
        spare, in_all = len(S) + len(C) - context.best - 1, missing(g, S | C)
        if spare < 0 or not C:
            return S, nothing(S), -1
        kept = by_degree(k, S, C, in_all, spare)  # RR3 and UB1
        if not C - kept:
            forced = safe_to_take(C, (in_all > k) & (S | C), in_all)  # BR1
            if forced:
                S, C = S | forced, C - forced
                continue
            kept = _rr4_and_ub2(g, context, S, C, in_s)
        if C - kept:
            C = kept
        elif not _rr5(g, context, S, C, in_s):
            nearly_full = (in_s > k - 2) & C  # BR2: prefer a candidate left without slack, else the highest degree
            return S, C, first(nearly_full if nearly_full else (in_all <= smallest(in_all, C)) & C)


def bb_matrix(g: Workspace, context: Context) -> int:
    while g.top > g.bottom:
        if context.budget <= 0:
            return PAUSED
        S, C, _ = pop(g, context)
        _restore_edges(g)
        before = len(S) + len(C)
        S, C, v = _reduce(g, context, S, C)
        context.removals += before - len(S) - len(C)
        if len(S) > context.best:
            _open(g, S, C)
            return report(g, context, S)
        if not C:
            continue
        if len(S) + len(C) <= g.narrower:
            _open(g, S, C)
            return NARROW
        _open(g, S, C - v)
        _open(g, S + v, C - v)
    return DONE
