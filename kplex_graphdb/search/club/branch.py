"""The branch and bound for the maximum k-club.

A part of a k-club need not be one, so S is only the set of vertices that the group must hold.
Distances are those within S and C together: they can only grow as vertices leave.
"""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import DONE, NARROW, PAUSED, Level, Run, pop, push, report
from kplex_graphdb.search.overlap import is_wanted, used, within_quota
from kplex_graphdb.search.vector import Bits, first, nothing, read, strangers, write


@inline
def measure_reach(g: Level, run: Run, A: Bits) -> int:
    """Put what each vertex reaches in k hops within A into `g.sets`, from the returned index on."""
    now, grew, hops = 0, True, 1
    for v in A:
        write(g.sets, v, (A - strangers(g, v)) + v)
    while grew and hops < run.k:
        before, now, grew, hops = now, len(g.ids) - now, False, hops + 1
        for v in A:
            known = reach = read(g.sets, before + v)
            if A - reach:
                for u in A - strangers(g, v):
                    reach |= read(g.sets, before + u)
            grew |= bool(reach - known)
            write(g.sets, now + v, reach)
        run.fuel -= len(A) * g.words >> 3
    return now


@inline
def within_reach(g: Level, run: Run, S: Bits, A: Bits, at: int) -> Bits:
    """A member of a wanted club reaches all of S, and more vertices than the best club has (G_NP)."""
    for u in S:
        A &= read(g.sets, at + u)
    for v in A:
        if len(read(g.sets, at + v) & A) <= run.best:
            A -= v
    return A


@inline
def colour_bound(g: Level, A: Bits, at: int) -> int:
    """Cover A with sets whose vertices are all too far from each other: a club has one of each at most."""
    colours = 0
    while A:
        free = A
        while free:
            v = first(free)
            A -= v
            free -= read(g.sets, at + v)
        colours += 1
    return colours


@inline
def _most_distant(g: Level, A: Bits, C: Bits, at: int) -> int:
    """The candidate that is too far from the most others, or -1 if A is a club."""
    chosen, most = -1, 0
    for v in C:
        far = len(A - read(g.sets, at + v))
        if far > most:
            chosen, most = v, far
    return chosen


@inline
def _reduce(g: Level, run: Run, S: Bits, C: Bits) -> tuple[Bits, int]:
    """Returns S and C together, or nothing if the branch is closed, and a vertex of a too-distant pair."""
    A = S | within_quota(g, run, S, C)
    while len(A) > run.best:
        at = measure_reach(g, run, A)
        kept = within_reach(g, run, S, A, at)
        if S - kept:
            break
        if not A - kept:
            if colour_bound(g, A, at) <= run.best:
                break
            return A, _most_distant(g, A, A - S, at)
        A = kept
    return nothing(S), -1


def search(g: Level, run: Run) -> int:
    while g.top > g.bottom:
        if run.fuel <= 0:
            return PAUSED
        S, C, X = pop(g, run)
        if len(S) + len(C) <= g.narrower:
            push(g, S, C, X)
            return NARROW
        A, v = _reduce(g, run, S, C)
        run.removals += len(C - A)
        if v < 0 and is_wanted(g, run, A):
            return report(g, run, A)
        C = A - S
        if v < 0 and C & used(g):  # a club, but it shares too much
            v = first(C & used(g))
        if v >= 0:  # without v first: that dive drops the most distant vertices, and soon finds a good club
            push(g, S + v, C - v, X)
            push(g, S, C - v, X)
    return DONE
