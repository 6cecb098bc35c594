"""The branch and bound for the maximum clique.

A branch's third set is its branching set B, or empty until that is computed. Every wanted clique contains a vertex
of B, so the search tries those vertices in turn, and one colouring serves all of a branch's children.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, missing, non_neighbours, nothing, peaks
from kplex_graphdb.search.engine.colouring import branching_set
from kplex_graphdb.search.engine.overlap import is_wanted, may_swap, room_for_used, used, within_overlap
from kplex_graphdb.search.engine.workspace import DONE, NARROW, PAUSED, Context, Workspace, pop, push, report


@inline
def reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Remove and include candidates until neither rule below applies. Returns S and C.

    A candidate is removed if it misses more other candidates than can be left out. It is included if it misses at most
    one other: it can be added to any clique of the branch, or can replace the one vertex that it misses.
    Every candidate must be adjacent to all of S.
    """
    while True:
        C = within_overlap(g, context, S, C)
        spare, in_c = len(S) + len(C) - context.best - 1, missing(g, C)
        out, easy = (in_c > spare + 1) & C, (in_c <= 2) & C
        if out:
            C -= out
        elif easy and may_swap(g, context, C):
            for v in easy:
                if v in C:
                    S, C = S + v, C - non_neighbours(g, v)
        else:
            return S, C


@inline
def _adjacent_to_members(g: Workspace, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Keep the candidates that are adjacent to all of S, and close the branch if S is not a clique.

    The anchors start in S unchecked, and peeling may have removed an edge to one of them.
    """
    in_s = missing(g, S)
    return (nothing(S), nothing(S)) if (in_s > 1) & S else (S, C & (in_s <= 0))


@inline
def _to_branch_on(g: Workspace, context: Context, S: Bits, C: Bits) -> Bits:
    most, room = context.best - len(S), room_for_used(g, context, S, C)
    room *= room <= most
    return branching_set(g, context, g.rows, C - used(g) if room else C, most - room)


def search(g: Workspace, context: Context) -> int:
    while g.top > g.bottom:
        if context.budget <= 0:
            return PAUSED
        S, C, B = pop(g, context)
        if not B:
            if context.anchors:
                S, C = _adjacent_to_members(g, S, C)
            S, C = reduce(g, context, S, C)
            if not C and is_wanted(g, context, S):
                return report(g, context, S)
            B = _to_branch_on(g, context, S, C) if C else C
            if not B:
                continue
            if len(S) + len(C) <= g.narrower and len(B) > 1:
                push(g, S, C, B)
                return NARROW
        v = first(peaks(missing(g, C), B))  # the smallest child first; the later children then exclude v
        if B - v:
            push(g, S, C - v, B - v)
        push(g, S + v, C - non_neighbours(g, v), nothing(C))
    return DONE
