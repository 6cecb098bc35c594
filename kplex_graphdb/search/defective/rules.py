"""Rules that lose no k-defective clique with `need` more vertices than S.

A candidate's price is `in_s`, the number of members that it misses.
"""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import Level
from kplex_graphdb.search.vector import Bits, Counts, first, missing, nothing, stored, strangers, total


@inline
def missing_edges(H: Bits, in_h: Counts) -> int:
    return (total(in_h, H) - len(H)) >> 1


@inline
def by_degree(budget: int, spare: int, S: Bits, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """At most `spare` candidates can leave, and the budget must pay for a vertex's other strangers."""
    if (in_c > budget + spare) & S:
        return nothing(C)
    return C - (in_c - (spare + 1) + in_s > budget)


@inline
def by_prices(g: Level, budget: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """With v in the group, `need - 1` others must be paid for, and each of its strangers costs one more.

    The cheapest cost the sum, over each price, of how many of them are dearer than that. Every
    candidate's price must be within the budget.
    """
    cost, cheaper, price = stored(in_s), nothing(C), 0
    while len(cheaper) < need:
        cheap = (in_s <= price) & C
        surplus = len(cheap) - (need - 1)
        budget += min(surplus, 0)
        if budget < 0:
            return nothing(C)
        cost += (missing(g, cheap - cheaper) + cheaper) - surplus
        cheaper, price = cheap, price + 1
    return C - (cost > budget)


@inline
def _affordable(g: Level, budget: int, dearest: int) -> int:
    """How many the budget pays for, where `g.numbers` counts the offers at each price."""
    bought = g.numbers[0] + 0
    for price in range(1, dearest + 1):
        cost = g.numbers[price] * price
        if cost >= budget:
            return bought + budget // price
        bought, budget = bought + g.numbers[price], budget - cost
    return bought


@inline
def beyond_colours(g: Level, budget: int, need: int, C: Bits, in_s: Counts) -> Bits:
    """Candidates of which a wanted group holds at least one; none if there is no such group.

    In a set without edges, the j-th cheapest vertex costs its price and j - 1 more. Such sets are
    set aside for as long as the budget could not pay for `need` of their vertices.
    """
    dearest = min(budget, g.size)
    for price in range(dearest + 1):
        g.numbers[price] = 0
    while C:
        free, colour, price, rank = C, nothing(C), 0, 0
        while free:
            cheap = (in_s <= price) & free
            while cheap:
                v = first(cheap)
                colour += v
                free, cheap = (free & strangers(g, v)) - v, (cheap & strangers(g, v)) - v
                if price + rank <= dearest:
                    g.numbers[price + rank] += 1
                rank += 1
            price += 1
        if _affordable(g, budget, dearest) >= need:
            break
        C -= colour
    return C


@inline
def safe_to_take(budget: int, C: Bits, in_s: Counts, in_c: Counts) -> Bits:
    """Candidates that some largest group of the branch holds.

    If the budget pays for all of them, that is all. So is one, v, with at most one other stranger:
    it can be added to a group, or else replace a candidate there that misses an edge.
    """
    if total(in_s, C) + missing_edges(C, in_c) <= budget:
        return C
    easy = (in_s + in_c <= 2) & C
    return nothing(C) + first(easy) if easy else easy
