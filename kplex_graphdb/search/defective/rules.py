"""Rules that lose no k-defective clique with `need` more vertices than S.

A candidate's *price* is `in_s`, the number of members that it misses: adding it uses that much slack. `in_c` counts
each vertex's non-neighbours in C, itself included. At most `spare = |C| - need` candidates can be left out.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, stored, total
from kplex_graphdb.search.engine.workspace import Workspace


@inline
def missing_edges(H: Bits, in_h: Counts) -> int:
    return (total(in_h, H) - len(H)) >> 1


@inline
def by_degree(slack: int, spare: int, S: Bits, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """Remove the candidates that would miss more edges than the slack allows. Returns the remaining candidates.

    A vertex in the group misses all but `spare` of its other non-neighbours in C, and a candidate adds its price to
    that. If the slack is too small for a member of S, the branch is closed.
    """
    if (in_c > slack + spare) & S:
        return nothing(C)
    return C - (in_c - (spare + 1) + in_s > slack)


@inline
def by_prices(g: Workspace, slack: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """Remove each candidate v for which the slack cannot cover v and the cheapest `need - 1` other candidates.

    With v in the group, each non-neighbour of v costs its price plus one. The total cost of the cheapest others is the
    sum, over each price p = 0, 1, ..., of how many of them cost more than p. On entry, no candidate's price may exceed
    the slack.
    """
    cost, cheaper, price = stored(in_s), nothing(C), 0
    while len(cheaper) < need:
        cheap = (in_s <= price) & C
        surplus = len(cheap) - (need - 1)
        slack += min(surplus, 0)
        if slack < 0:
            return nothing(C)
        cost += (missing(g, cheap - cheaper) + cheaper) - surplus
        cheaper, price = cheap, price + 1
    return C - (cost > slack)


@inline
def _affordable(g: Workspace, slack: int, max_price: int) -> int:
    """The most vertices that the slack covers, cheapest first. `g.counts[p]` is the number of vertices that cost p."""
    bought = g.counts[0] + 0
    for price in range(1, max_price + 1):
        cost = g.counts[price] * price
        if cost >= slack:
            return bought + slack // price
        bought, slack = bought + g.counts[price], slack - cost
    return bought


@inline
def beyond_colours(g: Workspace, slack: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """A subset of C of which every wanted group contains a vertex; empty if the branch has no wanted group.

    A colour is an independent set, so its j-th vertex to join also misses the j - 1 before it. The j-th cheapest vertex
    of a colour is therefore given the cost of its price plus j - 1. Colours are taken out of C for as long as the slack
    covers fewer than `need` of all their vertices. A wanted group then needs one of the candidates that remain.
    """
    max_price = min(slack, g.size)
    for price in range(max_price + 1):
        g.counts[price] = 0
    while C:
        free, colour, price, rank = C, nothing(C), 0, 0
        while free:
            cheap = (in_s <= price) & free
            while cheap:
                v = first(cheap)
                colour += v
                free, cheap = (free & non_neighbours(g, v)) - v, (cheap & non_neighbours(g, v)) - v
                if price + rank <= max_price:
                    g.counts[price + rank] += 1
                rank += 1
            price += 1
        if _affordable(g, slack, max_price) >= need:
            break
        C -= colour
    return C


@inline
def safe_to_take(slack: int, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """Candidates that some largest group of the branch contains. This rule can lose other wanted groups.

    If the slack covers all of C, all of C is returned. Otherwise the result is one candidate v with at most one
    non-neighbour besides itself, if there is one. Adding v to a group gives at most one missing edge too many. As the
    price of v is within the slack, some missing edge then ends at another candidate, and v can replace that candidate.
    """
    if total(in_s, C) + missing_edges(C, in_c) <= slack:
        return C
    easy = (in_s + in_c <= 2) & C
    return nothing(C) + first(easy) if easy else easy
