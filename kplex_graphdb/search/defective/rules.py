"""Rules that lose no k-defective clique with `need` more vertices than S.

A candidate's price is `in_s`, the number of members that it misses.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, stored, total
from kplex_graphdb.search.engine.workspace import Workspace


@inline
def missing_edges(H: Bits, in_h: Counts) -> int:
    return (total(in_h, H) - len(H)) >> 1


@inline
def by_degree(slack: int, spare: int, S: Bits, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """At most `spare` candidates can leave, and the slack must pay for a vertex's other non-neighbours."""
    if (in_c > slack + spare) & S:
        return nothing(C)
    return C - (in_c - (spare + 1) + in_s > slack)


@inline
def by_prices(g: Workspace, slack: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """With v in the group, `need - 1` others must be paid for, and each of its non-neighbours costs one more.

    The cheapest cost the sum, over each price, of how many of them are dearer than that. Every
    candidate's price must be within the slack.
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
def _affordable(g: Workspace, slack: int, dearest: int) -> int:
    """How many the slack pays for, where `g.numbers` counts the offers at each price."""
    bought = g.numbers[0] + 0
    for price in range(1, dearest + 1):
        cost = g.numbers[price] * price
        if cost >= slack:
            return bought + slack // price
        bought, slack = bought + g.numbers[price], slack - cost
    return bought


@inline
def beyond_colours(g: Workspace, slack: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """Candidates of which a wanted group holds at least one; none if there is no such group.

    In a set without edges, the j-th cheapest vertex costs its price and j - 1 more. Such sets are
    set aside for as long as the slack could not pay for `need` of their vertices.
    """
    dearest = min(slack, g.size)
    for price in range(dearest + 1):
        g.numbers[price] = 0
    while C:
        free, colour, price, rank = C, nothing(C), 0, 0
        while free:
            cheap = (in_s <= price) & free
            while cheap:
                v = first(cheap)
                colour += v
                free, cheap = (free & non_neighbours(g, v)) - v, (cheap & non_neighbours(g, v)) - v
                if price + rank <= dearest:
                    g.numbers[price + rank] += 1
                rank += 1
            price += 1
        if _affordable(g, slack, dearest) >= need:
            break
        C -= colour
    return C


@inline
def safe_to_take(slack: int, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """Candidates that some largest group of the branch holds.

    If the slack pays for all of them, that is all. So is one, v, with at most one other non-neighbour:
    it can be added to a group, or else replace a candidate there that misses an edge.
    """
    if total(in_s, C) + missing_edges(C, in_c) <= slack:
        return C
    easy = (in_s + in_c <= 2) & C
    return nothing(C) + first(easy) if easy else easy
