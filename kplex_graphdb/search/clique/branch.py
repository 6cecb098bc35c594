"""The branch and bound for the maximum clique.

A branch's third set is its branching set B, once that is known: a wanted clique holds one of B. So one colouring
serves all of a branch's children.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, missing, non_neighbours, nothing, peaks
from kplex_graphdb.search.engine.colouring import branching_set
from kplex_graphdb.search.engine.overlap import is_wanted, may_swap, room_for_used, used, within_overlap
from kplex_graphdb.search.engine.workspace import DONE, NARROW, PAUSED, Context, Workspace, pop, push, report


@inline
def reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Drop the candidates that miss more than can leave, and take those that miss one other at most.

    Such a vertex can be added to any clique, or can replace the one that it misses. Every candidate is adjacent to S.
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
def _beside_anchors(g: Workspace, S: Bits, C: Bits) -> tuple[Bits, Bits]:
    """Peeling may have taken away an edge to an anchor."""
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
                S, C = _beside_anchors(g, S, C)
            S, C = reduce(g, context, S, C)
            if not C and is_wanted(g, context, S):
                return report(g, context, S)
            B = _to_branch_on(g, context, S, C) if C else C
            if not B:
                continue
            if len(S) + len(C) <= g.narrower and len(B) > 1:
                push(g, S, C, B)
                return NARROW
        v = first(peaks(missing(g, C), B))  # the one with the smallest child, which the later children are rid of
        if B - v:
            push(g, S, C - v, B - v)
        push(g, S + v, C - non_neighbours(g, v), nothing(C))
    return DONE
