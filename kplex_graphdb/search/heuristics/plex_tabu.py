"""The tabu search's moves for k-plexes. A set's excess is the sum of what each member misses in it beyond k."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, missing, peaks, smallest, stored
from kplex_graphdb.search.engine.workspace import Workspace
from kplex_graphdb.search.heuristics.tabu import make_tabu_search


@inline
def _is_plex(k: int, H: Bits, absent: Counts) -> bool:
    return not (absent > k) & H


@inline
def _lower_excess_most(g: Workspace, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    return peaks(stored(missing(g, (absent > k) & H) + (absent - k)), movable)


@inline
def _raise_excess_least(g: Workspace, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    cost = stored(missing(g, (absent > k - 1) & H) + (absent - (k - 1)))
    return (cost <= smallest(cost, movable)) & movable


tabu_search = make_tabu_search(__name__, _is_plex, _lower_excess_most, _raise_excess_least)
