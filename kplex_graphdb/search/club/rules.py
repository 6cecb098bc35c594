"""Rules that lose no k-club of more than `context.best` vertices. A is the set S and C together."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, missing, non_neighbours, nothing, read, write
from kplex_graphdb.search.engine.colouring import branching_set
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def measure_reach(g: Workspace, context: Context, A: Bits) -> int:
    """Put what each vertex reaches in k hops within A into `g.sets`, from the returned index on."""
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
    """A member of a wanted club reaches all of S, and more vertices than the best club has (G_NP)."""
    for u in S:
        A &= read(g.sets, at + u)
    for v in A:
        if len(read(g.sets, at + v) & A) <= context.best:
            A -= v
    return A


@inline
def by_colours(g: Workspace, context: Context, A: Bits, at: int) -> Bits:
    """Cover A with colours, whose vertices are all too far from each other. A club has one vertex of each at most.

    So a member of a wanted club reaches more colours than the best club has members.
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
    """A club is a clique of the graph that joins those within reach, so its bounds hold. This overwrites `g.sets`."""
    if len(S) > context.best:
        return False
    for v in A:
        write(g.too_far, v, (A - read(g.sets, at + v)) + v)
    return not branching_set(g, context, g.too_far, A - S, context.best - len(S))
