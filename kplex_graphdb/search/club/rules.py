"""Rules that lose no k-club of more than `context.best` vertices.

A is S and C together. A vertex *reaches* the vertices within k hops of it in A, itself included.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, missing, non_neighbours, nothing, read, write
from kplex_graphdb.search.engine.colouring import branching_set
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def measure_reach(g: Workspace, context: Context, A: Bits) -> int:
    """Compute the set that each vertex v of A reaches, and store it in `g.sets[at + v]`. Returns `at`."""
    now, grew, hops = 0, True, 1
    for v in A:
        write(g.sets, v, (A - non_neighbours(g, v)) + v)
    while grew and hops < context.k:
        before, now, grew, hops = now, len(g.ids) - now, False, hops + 1
        for v in A:
            known = reach = read(g.sets, before + v)
            if A - reach:
                for u in A - non_neighbours(g, v):
                    reach |= read(g.sets, before + u)
            grew |= bool(reach - known)
            write(g.sets, now + v, reach)
        context.budget -= len(A) * g.words >> 3
    return now


@inline
def within_reach(g: Workspace, context: Context, S: Bits, A: Bits, at: int) -> Bits:
    """Keep the vertices that reach all of S, and more vertices than the best club has (G_NP).

    A member of a wanted club does both, since it reaches the whole club.
    """
    for u in S:
        A &= read(g.sets, at + u)
    for v in A:
        if len(read(g.sets, at + v) & A) <= context.best:
            A -= v
    return A


@inline
def by_colours(g: Workspace, context: Context, A: Bits, at: int) -> Bits:
    """Keep the vertices that reach more colours than the best club has members.

    A is covered with colours: sets in which no vertex reaches another. A club has at most one vertex of each colour,
    and a member reaches the whole club. So it reaches at least as many colours as the club has members.
    """
    rest, reached = A, missing(g, nothing(A))
    while rest:
        free, near = rest, nothing(A)
        while free:
            v = first(free)
            reach = read(g.sets, at + v)
            rest, free, near = rest - v, free - reach, near | reach
        reached += near
    context.budget -= len(A) * g.words >> 4
    return (reached > context.best) & A


@inline
def is_closed_as_clique(g: Workspace, context: Context, S: Bits, A: Bits, at: int) -> bool:
    """Whether the clique bound of `branching_set` closes the branch. Overwrites `g.sets`.

    A club is a clique in the graph that joins every two vertices that reach each other, so clique bounds apply to it.
    """
    if len(S) > context.best:
        return False
    for v in A:
        write(g.too_far, v, (A - read(g.sets, at + v)) + v)
    return not branching_set(g, context, g.too_far, A - S, context.best - len(S))
