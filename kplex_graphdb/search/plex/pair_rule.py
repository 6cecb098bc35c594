"""The bound from two vertices' common neighbours, which kPlexS and the baseline both build on."""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import Level, Run
from kplex_graphdb.search.vector import Bits, Counts, missing, strangers


@inline
def clashing(g: Level, run: Run, S: Bits, C: Bits, in_s: Counts, u: int) -> Bits:
    """Vertices that are in no k-plex above the best size together with S and u.

    Beyond S, u and v, such a k-plex has common neighbours of u and v, and no more strangers of
    either than its slack allows. Where u and v are both candidates, this holds for adjacent v.
    """
    neighbours = C - strangers(g, u)
    most = len(S) + 2 * run.k - in_s[u] + len(neighbours) - run.best - 1
    return ((missing(g, neighbours) + in_s + (strangers(g, u) & C) > most) & (S | C)) - u
