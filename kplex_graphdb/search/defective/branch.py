"""The branch and bound for the maximum k-defective clique, with the colouring bound of the solver kDC."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, first, missing, nothing, peaks, stored
from kplex_graphdb.search.defective.rules import beyond_colours, by_degree, by_prices, missing_edges, safe_to_take
from kplex_graphdb.search.engine.depth_first import search_by_reducing
from kplex_graphdb.search.engine.overlap import may_swap, within_overlap
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def _reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits, int]:
    while True:
        in_s = missing(g, S)
        slack, need = context.k - missing_edges(S, in_s), context.best + 1 - len(S)
        if slack < 0:
            return nothing(S), nothing(S), -1
        C, forced = within_overlap(g, context, S, (in_s <= slack) & C), nothing(S)
        while not forced:
            if len(C) < need or not C:
                return S, nothing(S), -1
            in_c = missing(g, C)
            kept = by_degree(slack, len(C) - need, S, C, in_s, in_c)
            if not C - kept:
                kept = by_prices(g, slack, need, C, in_s)
            if C - kept:
                C = kept
                continue
            if may_swap(g, context, C):
                forced = safe_to_take(slack, C, in_s, in_c)
            if not forced:
                if not beyond_colours(g, slack, need, C, in_s):
                    return S, nothing(S), -1
                # Branch on the candidate with the most non-neighbours among S and the candidates of price zero.
                return S, C, first(peaks(stored(missing(g, (in_s <= 0) & C) + in_s), C))
        S, C = S | forced, C - forced


search = search_by_reducing(__name__, "search", _reduce)
