"""The upper bound from two vertices' common neighbours, used by `kplexs` and `bnb`."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, missing, non_neighbours
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def clashing(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts, u: int) -> Bits:
    """The vertices v that *clash* with u: no k-plex above the best size contains S, u and v.

    Each vertex that such a k-plex adds to S is a common neighbour of u and v, or is missed by one of them. So its size
    is at most |S|, plus their common neighbours in C, plus the slacks of u and v. A candidate v that misses u is
    counted in both slacks, which lowers the bound by one. Two candidates are tested in this way only if adjacent.
    """
    neighbours = C - non_neighbours(g, u)
    most = len(S) + 2 * context.k - in_s[u] + len(neighbours) - context.best - 1
    return ((missing(g, neighbours) + in_s + (non_neighbours(g, u) & C) > most) & (S | C)) - u
