"""The branch and bound for the maximum k-defective clique, with the colouring bound of the solver kDC."""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.depth_first import depth_first
from kplex_graphdb.search.level import Level, Run
from kplex_graphdb.search.models.defective.rules import (
    beyond_colours,
    by_degree,
    by_prices,
    missing_edges,
    safe_to_take,
)
from kplex_graphdb.search.overlap import used, within_quota
from kplex_graphdb.search.vector import Bits, first, missing, nothing, peaks, stored


@inline
def _reduce(g: Level, run: Run, S: Bits, C: Bits) -> tuple[Bits, Bits, int]:
    while True:
        in_s = missing(g, S)
        budget, need = run.k - missing_edges(S, in_s), run.best + 1 - len(S)
        if budget < 0:
            return nothing(S), nothing(S), -1
        C, forced = within_quota(g, run, S, (in_s <= budget) & C), nothing(S)
        while not forced:
            if len(C) < need or not C:
                return S, nothing(S), -1
            in_c = missing(g, C)
            kept = by_degree(budget, len(C) - need, S, C, in_s, in_c)
            if not C - kept:
                kept = by_prices(g, budget, need, C, in_s)
            if C - kept:
                C = kept
                continue
            if not C & used(g):  # a swap could break a quota
                forced = safe_to_take(budget, C, in_s, in_c)
            if not forced:
                if not beyond_colours(g, budget, need, C, in_s):
                    return S, nothing(S), -1
                # The vertex that fits worst with S and with the candidates that cost nothing yet.
                return S, C, first(peaks(stored(missing(g, (in_s <= 0) & C) + in_s), C))
        S, C = S | forced, C - forced


search = depth_first(__name__, "search", _reduce)
