"""The baseline with memoised reductions (Matsugu and Shiokawa).

Candidates with the same neighbours in S form a class. They are tried in turn, and what follows from
"one of the class joins" is worked out once for all of them. Such a branch has the rest of its class
as its third set.

The paper also passes on what the first vertex's own inclusion removes. That is unsound: a vertex
that is adjacent to the second and not to the first would be lost. Here only what depends on the
adjacency to S is shared: the members that the class saturates, their non-neighbours, and whatever the
other reductions remove once those are gone.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, smallest
from kplex_graphdb.search.engine.depth_first import search_by_expanding
from kplex_graphdb.search.engine.workspace import DONE, Context, Workspace, push, report
from kplex_graphdb.search.plex.bnb import best_connected, reduce, vertex_reduction

ORDERS = "ABCD"  # the paper's vertex orders, as values of `context.variant`
BEST_ORDER = _D = ORDERS.index("D")  # by benchmarks/algorithms.py


@inline
def _next_class(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """The first candidates in the order, as far as they have the same neighbours in S.

    A: most neighbours in S, then class, then degree. B: degree, then A. C: most neighbours in S,
    then degree, then class. D: degree, then the vertex's number.
    """
    leaders = C if context.variant % 2 == 0 else best_connected(g, C, C)
    if context.variant != _D:
        leaders = (in_s <= smallest(in_s, leaders)) & leaders
    strongest = best_connected(g, C, leaders)
    missed = non_neighbours(g, first(strongest)) & S
    alike = (missing(g, missed) > len(missed) - 1) & (in_s <= len(missed)) & (strongest if context.variant else leaders)
    if context.variant == _D and leaders - alike:
        for v in alike:
            if v > first(leaders - alike):
                alike -= v
                leaders -= v
    return alike


@inline
def shut_out(g: Workspace, k: int, S: Bits, C: Bits, in_s: Counts, v: int) -> Bits:
    """The non-neighbours of the members that v saturates: the same for each vertex of v's class, and with it if any."""
    return (missing(g, non_neighbours(g, v) & (in_s > k - 2) & S) > 0) & C


@inline
def _open_class(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Open the branch in which none of the next class joins. Returns the candidates if one does, and the class."""
    in_s = missing(g, S)
    together = _next_class(g, context, S, C, in_s)
    push(g, S, C - together, nothing(S))
    lost = shut_out(g, context.k, S, C, in_s, first(together)) - together
    kept = vertex_reduction(g, context, S, C - lost) if lost else C
    context.removals += len(C - kept)
    return kept, together


@inline
def _try_next_of_class(g: Workspace, S: Bits, C: Bits, rest: Bits) -> None:
    if rest:
        v = first(best_connected(g, C, rest))
        if rest - v:
            push(g, S, C - v, rest - v)
        push(g, S + v, C - v, nothing(S) + v)


@inline
def _expand(g: Workspace, context: Context, S: Bits, C: Bits, X: Bits) -> int:
    rest = X & C
    S, C = reduce(g, context, S, C, X - rest)  # what goes here stays gone for the rest of the class
    if C and not rest:
        C, rest = _open_class(g, context, S, C)
    _try_next_of_class(g, S, C, rest & C)
    if len(S) > context.best:
        return report(g, context, S)
    return DONE


memo = search_by_expanding(__name__, "memo", _expand)
