"""The bound from two vertices' common neighbours, which kPlexS and the baseline both build on."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, missing, non_neighbours
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def clashing(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts, u: int) -> Bits:
    """Vertices that are in no k-plex above the best size together with S and u.

    Beyond S, u and v, such a k-plex has common neighbours of u and v, and no more non-neighbours of
    either than its slack allows. Where u and v are both candidates, this holds for adjacent v.
    """
    neighbours = C - non_neighbours(g, u)
    most = len(S) + 2 * context.k - in_s[u] + len(neighbours) - context.best - 1
    return ((missing(g, neighbours) + in_s + (non_neighbours(g, u) & C) > most) & (S | C)) - u
