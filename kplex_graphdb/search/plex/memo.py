"""The baseline of bnb.py with memoised reductions (Matsugu and Shiokawa).

Candidates with the same neighbours in S form a class. They are tried in turn, and the reductions that follow from
"some vertex of the class joins" are computed once for all of them. In such a branch, the third set holds the
vertices of the class that are still to be tried.

The paper also reuses, for the next vertex of the class, the removals caused by including the first. That is unsound:
a vertex that is adjacent to the second and not to the first would be lost. Here only the removals that depend on the
adjacency to S are shared: the non-neighbours of the members that the class saturates (leaves without slack), and
the vertices that the other reductions remove once those are gone.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, smallest
from kplex_graphdb.search.engine.depth_first import search_by_expanding
from kplex_graphdb.search.engine.workspace import DONE, Context, Workspace, push, report
from kplex_graphdb.search.plex.bnb import best_connected, reduce, vertex_reduction

ORDERS = "ABCD"  # the paper's vertex orders, as values of `context.variant`
BEST_ORDER = _D = ORDERS.index("D")  # as measured by benchmarks/algorithms.py


@inline
def _next_class(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """The next class: the leading candidates in the vertex order, for as long as they have the same neighbours in S.

    The orders sort as follows. A: by most neighbours in S, then class, then degree. B: by degree, then as A.
    C: by most neighbours in S, then degree, then class. D: by degree, then vertex number.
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
def excluded_by_saturation(g: Workspace, k: int, S: Bits, C: Bits, in_s: Counts, v: int) -> Bits:
    """The candidates that miss a member of S whose last slack v would use, and so cannot join together with v.

    The result is the same for every vertex of v's class. Unless it is empty, it includes the class itself.
    """
    return (missing(g, non_neighbours(g, v) & (in_s > k - 2) & S) > 0) & C


@inline
def _open_class(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Choose the next class, and push the branch in which none of its vertices joins.

    Returns the candidates that remain if one of its vertices does join, and the class.
    """
    in_s = missing(g, S)
    together = _next_class(g, context, S, C, in_s)
    push(g, S, C - together, nothing(S))
    lost = excluded_by_saturation(g, context.k, S, C, in_s, first(together)) - together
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
    S, C = reduce(g, context, S, C, X - rest)  # these removals also apply to the rest of the class
    if C and not rest:
        C, rest = _open_class(g, context, S, C)
    _try_next_of_class(g, S, C, rest & C)
    if len(S) > context.best:
        return report(g, context, S)
    return DONE


memo = search_by_expanding(__name__, "memo", _expand)
