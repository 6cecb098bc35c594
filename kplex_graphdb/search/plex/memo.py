"""The baseline with memoised reductions (Matsugu and Shiokawa).

Candidates with the same neighbours in S form a class. They are tried in turn, and what follows from
"one of the class joins" is worked out once for all of them. Such a branch has the rest of its class
as its third set.

The paper also passes on what the first vertex's own inclusion removes. That is unsound: a vertex
that is adjacent to the second and not to the first would be lost. Here only what depends on the
adjacency to S is shared: the members that the class saturates, their strangers, and whatever the
other reductions remove once those are gone.
"""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import DONE, NARROW, PAUSED, Level, Run, pop, push, report
from kplex_graphdb.search.models.plex.bnb import best_connected, reduce, vertex_reduction
from kplex_graphdb.search.vector import Bits, Counts, first, missing, nothing, smallest, strangers

ORDERS = "ABCD"  # the paper's vertex orders, as values of `run.variant`
BEST_ORDER = _D = ORDERS.index("D")  # by benchmarks/algorithms.py


@inline
def _next_class(g: Level, run: Run, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """The first candidates in the order, as far as they have the same neighbours in S.

    A: most neighbours in S, then class, then degree. B: degree, then A. C: most neighbours in S,
    then degree, then class. D: degree, then the vertex's number.
    """
    leaders = C if run.variant % 2 == 0 else best_connected(g, C, C)
    if run.variant != _D:
        leaders = (in_s <= smallest(in_s, leaders)) & leaders
    strongest = best_connected(g, C, leaders)
    missed = strangers(g, first(strongest)) & S
    alike = (missing(g, missed) > len(missed) - 1) & (in_s <= len(missed)) & (strongest if run.variant else leaders)
    if run.variant == _D and leaders - alike:
        for v in alike:
            if v > first(leaders - alike):
                alike -= v
                leaders -= v
    return alike


@inline
def shut_out(g: Level, k: int, S: Bits, C: Bits, in_s: Counts, v: int) -> Bits:
    """The strangers of the members that v saturates: the same for each vertex of v's class, and with it if any."""
    return (missing(g, strangers(g, v) & (in_s > k - 2) & S) > 0) & C


@inline
def _open_class(g: Level, run: Run, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Open the branch in which none of the next class joins. Returns the candidates if one does, and the class."""
    in_s = missing(g, S)
    together = _next_class(g, run, S, C, in_s)
    push(g, S, C - together, nothing(S))
    lost = shut_out(g, run.k, S, C, in_s, first(together)) - together
    kept = vertex_reduction(g, run, S, C - lost) if lost else C
    run.removals += len(C - kept)
    return kept, together


@inline
def _try_next_of_class(g: Level, S: Bits, C: Bits, rest: Bits) -> None:
    if rest:
        v = first(best_connected(g, C, rest))
        if rest - v:
            push(g, S, C - v, rest - v)
        push(g, S + v, C - v, nothing(S) + v)


def memo(g: Level, run: Run) -> int:
    while g.top > g.bottom:
        if run.fuel <= 0:
            return PAUSED
        S, C, X = pop(g, run)
        if len(S) + len(C) <= g.narrower:
            push(g, S, C, X)
            return NARROW
        rest = X & C
        S, C = reduce(g, run, S, C, X - rest)  # what goes here stays gone for the rest of the class
        if C and not rest:
            C, rest = _open_class(g, run, S, C)
        _try_next_of_class(g, S, C, rest & C)
        if len(S) > run.best:
            return report(g, run, S)
    return DONE
