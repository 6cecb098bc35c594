"""The reduce-and-branch baseline (Gao, Chen, Yin, Chen and Wang, IJCAI 2018), as Matsugu and Shiokawa give it.

A branch's third set is the vertex that has just joined S, or is empty after an exclusion.
"""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import DONE, NARROW, PAUSED, Level, Run, pop, push, report
from kplex_graphdb.search.models.plex.pairs import clashing
from kplex_graphdb.search.models.plex.rules import by_degree, joinable
from kplex_graphdb.search.vector import Bits, Counts, first, missing, nothing, smallest, strangers


@inline
def vertex_reduction(g: Level, run: Run, S: Bits, C: Bits) -> Bits:
    """The degree rule, until it removes nothing more."""
    while len(S) + len(C) > run.best:
        kept = by_degree(run.k, S, C, missing(g, S | C), len(S) + len(C) - run.best - 1)
        if not C - kept:
            return C
        C = kept
    return nothing(C)


@inline
def v_reduction(g: Level, run: Run, S: Bits, C: Bits, in_s: Counts, v: int) -> Bits:
    """With v in the group, its neighbours that clash with it go, until none does."""
    while True:
        clash = (clashing(g, run, S, C, in_s, v) & C) - strangers(g, v)
        if not clash:
            return C
        C -= clash


@inline
def subgraph_reduction(g: Level, run: Run, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """Try each candidate: it goes if the neighbours that v-reduction leaves it, and its slack, are too few."""
    for v in C:
        neighbours = v_reduction(g, run, S, C, in_s, v) - strangers(g, v)
        if len(S) + len(neighbours) + run.k - in_s[v] <= run.best:
            C -= v
    run.fuel -= len(C) * g.words_in_use >> 3
    return C


@inline
def reduce(g: Level, run: Run, S: Bits, C: Bits, joined: Bits) -> tuple[Bits, Bits]:
    """After an inclusion the k-, vertex- and v-reductions; after an exclusion the vertex- and subgraph-reductions."""
    in_s = missing(g, S)
    if (in_s > run.k) & S:
        return nothing(S), nothing(S)
    kept = vertex_reduction(g, run, S, joinable(g, run.k, S, C, in_s))
    if kept:
        kept = (
            v_reduction(g, run, S, kept, in_s, first(joined)) if joined else subgraph_reduction(g, run, S, kept, in_s)
        )
    run.removals += len(C - kept)
    return S, kept if len(S) + len(kept) > run.best else nothing(S)


@inline
def best_connected(g: Level, C: Bits, among: Bits) -> Bits:
    """Those with the most neighbours among the candidates."""
    in_c = missing(g, C)
    return (in_c <= smallest(in_c, among)) & among


def bnb(g: Level, run: Run) -> int:
    while g.top > g.bottom:
        if run.fuel <= 0:
            return PAUSED
        S, C, joined = pop(g, run)
        if len(S) + len(C) <= g.narrower:
            push(g, S, C, joined)
            return NARROW
        S, C = reduce(g, run, S, C, joined)
        if C:
            v = first(best_connected(g, C, C))
            push(g, S, C - v, nothing(S))
            push(g, S + v, C - v, nothing(S) + v)
        if len(S) > run.best:
            return report(g, run, S)
    return DONE
