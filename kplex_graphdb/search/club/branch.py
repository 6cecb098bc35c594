"""The branch and bound for the maximum k-club.

A subset of a k-club need not be a k-club, so S is only the set of vertices that the group must contain.
Distances are measured within A, which is S and C together. Removing vertices can only increase them, so two
vertices that are more than k hops apart in A are not both in any club of the branch.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, nothing, read
from kplex_graphdb.search.club.rules import by_colours, is_closed_as_clique, measure_reach, within_reach
from kplex_graphdb.search.engine.depth_first import search_by_expanding
from kplex_graphdb.search.engine.overlap import is_wanted, used, within_overlap
from kplex_graphdb.search.engine.workspace import DONE, Context, Workspace, push, report


@inline
def _most_distant(g: Workspace, A: Bits, C: Bits, at: int) -> int:
    """The candidate that is more than k hops from the most vertices of A, or -1 if A is a club."""
    chosen, most = -1, 0
    for v in C:
        far = len(A - read(g.sets, at + v))
        if far > most:
            chosen, most = v, far
    return chosen


@inline
def _reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, int]:
    """Apply the rules until none changes the branch. Returns A (empty if the branch is closed) and the branch vertex.

    That vertex is one of a pair more than k hops apart, or -1 if there is no such pair.
    """
    A = S | within_overlap(g, context, S, C)
    while len(A) > context.best:
        at = measure_reach(g, context, A)
        kept = within_reach(g, context, S, A, at)
        if not A - kept:
            kept = by_colours(g, context, A, at)
        if S - kept:
            break
        if not A - kept:
            v = _most_distant(g, A, A - S, at)
            if v >= 0 and is_closed_as_clique(g, context, S, A, at):
                break
            return A, v
        A = kept
    return nothing(S), -1


@inline
def _expand(g: Workspace, context: Context, S: Bits, C: Bits, X: Bits) -> int:
    A, v = _reduce(g, context, S, C)
    context.removals += len(C - A)
    if v < 0 and is_wanted(g, context, A):
        return report(g, context, A)
    C = A - S
    if v < 0 and C & used(g):  # A is a club, but breaks the limits set by earlier groups
        v = first(C & used(g))
    if v >= 0:  # the branch without v is popped first: dropping the most distant vertices soon finds a good club
        push(g, S + v, C - v, X)
        push(g, S, C - v, X)
    return DONE


search = search_by_expanding(__name__, "search", _expand)
