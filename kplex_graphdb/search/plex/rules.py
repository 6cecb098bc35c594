"""Rules that shrink a branch and lose no k-plex of q = best + 1 vertices or more.

A reduction returns the remaining candidates, or the empty set if the branch holds no such k-plex. Some also return
the *forced* candidates, which every such k-plex contains.

A vertex *misses* its non-neighbours and itself, and a member of a k-plex misses at most k members. `in_s` counts each
vertex's misses in S, and `in_all` its misses in S and C together. The *slack* of u is `k - in_s[u]`: how many more
vertices it may miss. A vertex is *over* if its `in_all` is above k, and the members of S that are over are *tight*.
Unless a rule says otherwise, `need` candidates must join S to reach q, so at most `spare = |C| - need` can be left out.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, largest, missing, non_neighbours, nothing, stored, total
from kplex_graphdb.search.engine.colouring import independent_set
from kplex_graphdb.search.engine.workspace import Workspace


@inline
def joinable(g: Workspace, k: int, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """The vertices of C that can join S: they miss fewer than k members, and no member whose slack is zero."""
    return C & (in_s <= k - 1) & (missing(g, (in_s > k - 1) & S) <= 0)


@inline
def by_degree(k: int, S: Bits, C: Bits, in_all: Counts, spare: int) -> Bits:
    """Remove the vertices that miss more than k + spare: with only `spare` left out, they still miss more than k.

    If a member of S is such a vertex, the branch is closed.
    """
    out = in_all > k + spare
    return nothing(C) if out & S else C - out


@inline
def _best_partition_member(g: Workspace, k: int, tight: Bits, R: Bits, in_s: Counts) -> tuple[int, int, int, Bits]:
    """Find the tight member with the highest ratio of non-neighbours in R to slack.

    Returns that member (or -1), its number of non-neighbours in R, its slack, and `tight` without the members whose
    slack covers all their non-neighbours in R.
    """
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
    """Compute the partition bound, by splitting off the non-neighbours of some tight members (kPEX, algorithm 3).

    No more of a member's non-neighbours can join than its slack. Returns the chosen members `left`, the candidates R
    that are adjacent to all of them, and `admitted`, the sum of their slacks. At most `admitted` candidates from
    outside R can join, and so at most `admitted + |R|` in all.
    """
    left, R, admitted = nothing(C), C, 0
    while admitted + len(R) >= need:
        u, among, slack, tight = _best_partition_member(g, k, tight, R, in_s)
        # Stop unless the step shrinks R by a larger fraction than it shrinks the number of vertices needed from R.
        if u < 0 or (need > admitted and among * (need - admitted) <= len(R) * slack):
            break
        tight -= u
        left += u
        admitted += slack
        R -= non_neighbours(g, u)
    return left, R, admitted


@inline
def alternate(g: Workspace, k: int, need: int, C: Bits, left: Bits, R: Bits, in_s: Counts) -> tuple[Bits, Bits]:
    """AltRB's reductions (kPEX, section 4.1), after `partition`. Returns the remaining and the forced candidates.

    Here `need` vertices must come from R, so at most `spare = |R| - need` of R can be left out. If a candidate v joins,
    it misses its non-neighbours in S, and all but `spare` of those in R. It is removed if that is more than k.

    If v is outside R, it also misses itself. And it uses slack of every member of `left` that it misses, whereas the
    partition counted it against only one. Each further such member admits one candidate fewer, which lowers `spare` by
    one, and v is removed if `spare` becomes negative. If `spare` is zero to begin with, all of R is forced.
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
    """Prune with the sum of the tight members' slacks.

    A candidate's *cost* is the number of tight members that it misses. The costs of the candidates that join add up to
    at most the pooled slack. Their total is the sum, over each price p = 0, 1, ..., of how many of them cost more
    than p. For `need` candidates, each term is at least `need` minus the number of candidates that cost p or less.

    A group that contains v costs at least `extra[v]` more than that minimum. At most `k - in_s[v]` non-neighbours of v
    can join, so cheap ones may have to be replaced by costlier candidates. And v itself may cost more than the cheapest
    `need` do. If the total exceeds the pooled slack, v is removed, or the branch is closed if v is in S.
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
    """Prune by the excess that the vertices left out must remove. Returns the remaining and the forced candidates.

    A vertex's *excess* is how many it misses beyond k, and a k-plex has no excess. Leaving a candidate out lowers the
    total excess by at most its *gain*: its own excess, plus one for each other non-neighbour that is over. At most
    `spare` candidates can be left out, so the `spare` highest gains must add up to the total excess or more.

    Let `margin` be their surplus, and `low` the lowest of them. A candidate with a gain above `low + margin` is
    removed, because keeping it lowers the best sum by more than the margin. A candidate with a gain below
    `low - margin` is forced, because leaving it out in place of one of the best does the same.
    """
    excess = stored(in_all - k)
    gain = stored(missing(g, over) + excess - over)
    low, high = 0, largest(gain, C)
    while low < high:  # binary search for the lowest of the `spare` highest gains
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
    """An upper bound on how many vertices of R can join S. Counting stops once the bound reaches `enough`.

    R is split into colours, which are independent sets. If j vertices of a colour join, each misses all j, and so may
    miss at most k - j members of S. A colour therefore adds the largest j for which it has j such vertices.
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
    """Candidates that some largest k-plex of the branch contains. Only this rule can lose other wanted k-plexes.

    If no vertex is over, S and C together are a k-plex, and all of C is returned. Otherwise the result is one candidate
    v with at most one non-neighbour u besides itself, if there is one. If v cannot be added to a k-plex, then u is in
    that k-plex and has no slack there. As every candidate is `joinable`, u misses a vertex of the k-plex outside S
    (possibly itself). Replacing that vertex by v gives a k-plex of the same size.
    """
    if not over:
        return C
    easy = (in_all <= 2) & C
    return nothing(C) + first(easy) if easy else easy
