"""Listing every maximal k-plex of at least q = best + 1 vertices, each once.

A branch's third set, X, holds the vertices that it excludes but that could still extend a group.
"""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.csr import Csr, adjacent, first_after, signed
from kplex_graphdb.search.gather import IN_X, Scratch, gather
from kplex_graphdb.search.level import DONE, FOUND, NARROW, PAUSED, Level, Run, pop, push
from kplex_graphdb.search.models.plex.rules import alternate, by_degree, joinable, partition
from kplex_graphdb.search.vector import Bits, Counts, first, missing, nothing, peaks, span, stored, write

_gather_later = inline(gather)


def gather_with_earlier(graph: Csr, work: Scratch, run: Run, seed: int) -> int:
    """The seed's subproblem, and as X the earlier vertices that could extend a group to q + 1."""
    size, touched = _gather_later(graph, work, run, seed), 0
    if size == 0:
        return 0
    for w in adjacent(graph, seed):
        work.place[w] = 1
    for i in range(size):
        u = work.members[i]
        if work.place[u] or u == seed:
            for w in span(graph.neighbours, graph.start[u], first_after(graph, u, seed - 1)):
                work.touched[touched] = w
                touched += work.shared[w] == 0
                work.shared[w] += 1
    if_adjacent, if_not = run.best + 3 - run.edge_gap, run.best + 2 - run.pair_gap  # the first counts the seed
    for i in range(touched if if_not > 0 else seed):
        x = signed(work.touched[i]) if if_not > 0 else i
        if work.shared[x] >= (if_adjacent if work.place[x] else if_not):
            work.members[size], work.sets[size] = x, IN_X
            size += 1
        work.shared[x] = 0
    for w in adjacent(graph, seed):
        work.place[w] = 0
    return size


@inline
def always_addable(g: Level, k: int, among: Bits, X: Bits, in_all: Counts) -> Bits:
    """The vertices of X that extend every k-plex within `among`, so that none of those is maximal.

    Such a vertex misses fewer than k of them, and each one that it misses has slack to spare.
    """
    few = (in_all <= k - 1) & X
    return few & (missing(g, (in_all > k - 1) & among) <= 0) if few else few


@inline
def in_every_maximal(g: Level, C: Bits, over: Bits) -> Bits:
    """If neither a candidate nor any of its strangers is over, it can be added to any group without it."""
    return (missing(g, over) <= 0) & C


@inline
def _reduce(g: Level, run: Run, S: Bits, C: Bits, X: Bits) -> tuple[Bits, Bits, Bits, int]:
    """Returns the branch and the vertex to branch on. S is empty if it is closed, C if S is a maximal group."""
    k, none = run.k, nothing(S)
    while True:
        in_s = missing(g, S)
        if (in_s > k) & S:
            return none, none, none, -1
        fit = joinable(g, k, S, C | X, in_s)
        C, X, forced, need = C & fit, X & fit, none, run.best + 1 - len(S)
        while not forced:
            spare, in_all = len(C) - need, missing(g, S | C)
            if spare < 0 or (in_all > k + spare) & S:
                return none, none, none, -1
            kept = by_degree(k, S, C, in_all, spare)
            if C - kept:
                C = kept
                continue
            X &= in_all <= k + spare - 1  # with an extension, a group has q + 1 members
            if always_addable(g, k, S | C, X, in_all):
                return none, none, none, -1
            over = (in_all > k) & (S | C)
            if not over:
                return S | C, none, none, -1
            if need > 0:
                left, R, admitted = partition(g, k, need, C, over & S, in_s)
                if left:
                    kept, forced = alternate(g, k, need - admitted, C, left, R, in_s)
                    if C - kept or forced:
                        C = kept
                        continue
            forced = in_every_maximal(g, C, over)
            if not forced:
                return S, C, X, first(peaks(stored(in_s + in_s + in_all), C))
        S, C = S | forced, C - forced


def list_plexes(g: Level, run: Run) -> int:
    while g.top > g.bottom:
        if run.fuel <= 0:
            return PAUSED
        S, C, X = pop(g, run)
        S, C, X, v = _reduce(g, run, S, C, X)
        if not S:
            continue
        if not C:
            write(g.found, 0, S)
            return FOUND
        if len(S | C | X) <= g.narrower:
            push(g, S, C, X)
            return NARROW
        push(g, S, C - v, X + v)
        push(g, S + v, C - v, X)
    return DONE
