"""The branch and bound of kPEX (Gao, Yu, Liu and Long, PVLDB 18(2)), with some additional rules."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, nothing, peaks, stored
from kplex_graphdb.search.engine.depth_first import search_by_reducing
from kplex_graphdb.search.engine.overlap import may_swap, within_overlap
from kplex_graphdb.search.engine.workspace import Context, Workspace
from kplex_graphdb.search.plex.rules import (
    alternate,
    by_colours,
    by_degree,
    by_excess,
    by_pooled_slack,
    joinable,
    partition,
    safe_to_take,
)

_POOLING_FROM_K = 4  # below this the partition already uses all the slack
_FEW_TIGHT = 6
_COLOURING_ONE_IN, _COLOURINGS_A_SUCCESS, _MAX_COLOURINGS = 64, 12, 256


@inline
def _is_closed_by_colours(g: Workspace, context: Context, R: Bits, need: int, in_s: Counts) -> bool:
    """Whether the colouring bound closes the branch.

    It helps only where independent sets are large. So it is tried on a sample of branches, and more after a success.
    """
    if context.colourings <= 0 and context.branches % _COLOURING_ONE_IN:
        return False
    is_closed = by_colours(g, context.k, R, need, in_s) < need
    context.colourings = min(max(context.colourings + (_COLOURINGS_A_SUCCESS if is_closed else -1), 0), _MAX_COLOURINGS)
    return is_closed


@inline
def _bound(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts, in_all: Counts) -> tuple[Bits, Bits, Bits]:
    """Apply the first rule that changes anything. Returns the remaining candidates, the forced ones, and R.

    R is the set of candidates that `partition` leaves unbounded, or all of C if that rule did not run.
    """
    k, need, none = context.k, context.best + 1 - len(S), nothing(C)
    spare, over = len(C) - need, (in_all > k) & (S | C)
    if spare == 0:
        return C, C, C
    safe = safe_to_take(C, over, in_all)
    if safe and may_swap(g, context, C):
        return C, safe, C
    if 3 * spare < need:  # this rule is worth its time only if few candidates can be left out
        kept, forced = by_excess(g, k, C, over, in_all, spare)
        if C - kept or forced:
            return kept, forced, C
    left, R, admitted = partition(g, k, need, C, over & S, in_s)
    if left:
        kept, forced = alternate(g, k, need - admitted, C, left, R, in_s)
        if C - kept or forced:
            return kept, forced, R
    if k < _POOLING_FROM_K and need > admitted and _is_closed_by_colours(g, context, R, need - admitted, in_s):
        return none, none, none
    if k >= _POOLING_FROM_K and over & S:
        return by_pooled_slack(g, k, need, S, C, over & S, in_s), none, R
    return C, none, R


@inline
def _branch_vertex(g: Workspace, k: int, S: Bits, C: Bits, R: Bits, in_s: Counts, in_all: Counts) -> int:
    """Choose the vertex to branch on: a candidate with many non-neighbours, which is the least likely to fit.

    While few members are tight, the partition bound closes the branches, and only removing a vertex of R lowers it,
    so the vertex comes from R. With many tight members the pooled slack decides, and any candidate may be chosen.
    """
    in_r = missing(g, R)
    if R and len((in_all > k) & S) <= _FEW_TIGHT:
        return first(peaks(stored(in_r + in_s), R))
    return first(peaks(stored(in_r + in_all), C))


@inline
def _reduce(g: Workspace, context: Context, S: Bits, C: Bits) -> tuple[Bits, Bits, int]:
    """Apply the rules until none changes the branch. Returns S, C and the vertex to branch on."""
    while True:
        in_s = missing(g, S)
        if (in_s > context.k) & S:
            return nothing(S), nothing(S), -1
        C = within_overlap(g, context, S, joinable(g, context.k, S, C, in_s))
        forced = nothing(S)
        while not forced:
            spare = len(S) + len(C) - context.best - 1
            if spare < 0 or not C:
                return S, nothing(S), -1
            in_all = missing(g, S | C)
            kept = by_degree(context.k, S, C, in_all, spare)
            if not C - kept:
                kept, forced, R = _bound(g, context, S, C, in_s, in_all)
                if not C - kept and not forced:
                    return S, C, _branch_vertex(g, context.k, S, C, R, in_s, in_all)
            C = kept
        S, C = S | forced, C - forced


kpex = search_by_reducing(__name__, "kpex", _reduce)
