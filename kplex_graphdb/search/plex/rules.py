"""Rules that shrink a branch and lose no k-plex of q = best + 1 vertices or more.

Each returns the candidates that it leaves, and none at all if the branch holds no such k-plex.
Some also return candidates that every such k-plex holds. `in_s` is `missing(g, S)`, so a member u
of S can miss `k - in_s[u]` more vertices: its slack. A vertex is *over* if it misses more than k
of S and C together, and the members of S that are over are *tight*.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, largest, missing, non_neighbours, nothing, stored, total
from kplex_graphdb.search.engine.colouring import independent_set
from kplex_graphdb.search.engine.workspace import Workspace


@inline
def joinable(g: Workspace, k: int, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """A vertex can join S if it misses fewer than k members, and none that has no slack left."""
    return C & (in_s <= k - 1) & (missing(g, (in_s > k - 1) & S) <= 0)


@inline
def by_degree(k: int, S: Bits, C: Bits, in_all: Counts, spare: int) -> Bits:
    """At most `spare` vertices can leave, so a vertex that misses more than k + spare is out."""
    out = in_all > k + spare
    return nothing(C) if out & S else C - out


@inline
def _costliest(g: Workspace, k: int, tight: Bits, R: Bits, in_s: Counts) -> tuple[int, int, int, Bits]:
    """The tight member with the most non-neighbours in R for its slack, those two numbers, and who stays."""
    chosen, most, slack = -1, 0, 1
    for u in tight:
        among, own = len(non_neighbours(g, u) & R), k - in_s[u]
        if among <= own:
            tight -= u
        elif among * slack > most * own:
            chosen, most, slack = u, among, own
    return chosen, most, slack, tight


@inline
def partition(g: Workspace, k: int, need: int, C: Bits, tight: Bits, in_s: Counts) -> tuple[Bits, Bits, int]:
    """Split off the non-neighbours of some tight members (kPEX, algorithm 3).

    Each of them admits no more non-neighbours than its slack. Returns these members, the candidates R
    that are adjacent to all of them, and how many candidates they admit from outside R.
    """
    left, R, admitted = nothing(C), C, 0
    while admitted + len(R) >= need:
        u, among, slack, tight = _costliest(g, k, tight, R, in_s)
        # Stop when a step would thin R less than it lowers the share of R that is needed.
        if u < 0 or (need > admitted and among * (need - admitted) <= len(R) * slack):
            break
        tight -= u
        left += u
        admitted += slack
        R -= non_neighbours(g, u)
    return left, R, admitted


@inline
def alternate(g: Workspace, k: int, need: int, C: Bits, left: Bits, R: Bits, in_s: Counts) -> tuple[Bits, Bits]:
    """AltRB's reductions (kPEX, section 4.1), where `need` of the vertices must come from R.

    All but `spare` of R must stay, so v misses at least its non-neighbours in R less `spare`. If v is
    outside R it also misses itself, and each further member of `left` that it misses spends slack
    that the partition had counted on, which lowers `spare` by one. With nothing spare, R is forced.
    """
    in_left = missing(g, left)
    while len(R) >= need:
        spare = len(R) - need
        out = ((missing(g, R) + in_s + in_left > k + spare) | (in_left > spare + 1)) & C
        C -= out
        if not out & R:
            return C, R if spare == 0 else nothing(C)
        R -= out
    return nothing(C), nothing(C)


@inline
def by_pooled_slack(g: Workspace, k: int, need: int, S: Bits, C: Bits, tight: Bits, in_s: Counts) -> Bits:
    """A candidate costs the tight members that it misses, and their slacks together must pay for all.

    The cheapest `need` candidates cost the sum, over each price, of how many of them are dearer
    than that. A group with v in it costs `extra[v]` more: v admits only `k - in_s[v]` of its own
    non-neighbours, so it may have to pass over cheap ones, and it may be dear itself.
    """
    pooled = k * len(tight) - total(in_s, tight)
    cost, slack = missing(g, tight), stored(k - in_s)
    extra, price = stored(cost & nothing(C)), 0
    while True:
        cheap = (cost <= price) & C
        surplus = len(cheap) - need
        pooled += min(surplus, 0)
        if pooled < 0:
            return nothing(C)
        extra += (missing(g, cheap) + (C - cheap) - slack) - surplus
        if surplus >= 0:
            break
        price += 1
    if (extra > pooled) & S:
        return nothing(C)
    return C - (extra - (C - cheap) + (cost - price) > pooled)


@inline
def by_excess(g: Workspace, k: int, C: Bits, over: Bits, in_all: Counts, spare: int) -> tuple[Bits, Bits]:
    """The at most `spare` vertices that leave must clear all that the others miss beyond k.

    A vertex that leaves clears its own excess, and one unit for each other non-neighbour that is over.
    If the best `spare` such gains only just suffice, a far better vertex must leave, and a far
    worse one must stay.
    """
    excess = stored(in_all - k)
    gain = stored(missing(g, over) + excess - over)
    low, high = 0, largest(gain, C)
    while low < high:  # bisect for the least of the best `spare` gains
        middle = (low + high) >> 1
        if len((gain > middle) & C) >= spare:
            low = middle + 1
        else:
            high = middle
    margin = total(gain - low, C) + low * spare - total(excess, over)
    if margin < 0:
        return nothing(C), nothing(C)
    return C - (gain > low + margin), C & (gain <= low - margin - 1)


@inline
def by_colours(g: Workspace, k: int, R: Bits, enough: int, in_s: Counts) -> int:
    """A bound on how many of R can join, which is counted no further than `enough`.

    A colour is a set without edges. Where j of its vertices join, each misses j of it, and so k - j of S at most.
    """
    bound = 0
    while R and bound < enough:
        colour, admitted = independent_set(g.rows, R), 1
        while admitted < k and len((in_s <= k - admitted - 1) & colour) > admitted:
            admitted += 1
        R, bound = R - colour, bound + admitted
    return bound


@inline
def safe_to_take(C: Bits, over: Bits, in_all: Counts) -> Bits:
    """Candidates that some largest k-plex of the branch holds. This rule alone loses others.

    If nobody is over, that is all of them. So is a candidate v with at most one other non-neighbour u:
    if v cannot be added to a k-plex, u has no slack there, and v can replace a non-neighbour of u that
    is not in S.
    """
    if not over:
        return C
    easy = (in_all <= 2) & C
    return nothing(C) + first(easy) if easy else easy
