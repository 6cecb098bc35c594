"""Rules that lose no k-club of more than `context.best` vertices. A is the set S and C together."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, non_neighbours, read, write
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
def colour_bound(g: Workspace, A: Bits, at: int) -> int:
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
