"""Each rule on its own, against all the k-plexes of a random branch."""

import random

import pytest
from exhaustive import is_plex, plexes, random_graph
from workspaces import Placed

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.compiler.vector import missing, nothing
from kplex_graphdb.search.engine.workspace import DONE, WIDTHS, pop, push
from kplex_graphdb.search.plex import rules
from kplex_graphdb.search.plex.kpex import kpex

RULES = ["joinable", "degree", "partition", "alternate", "pooled slack", "excess", "colours", "safe to take"]


@kernel
def _apply(g, context, rule):
    S, C, forced = pop(g, context)
    k, need = context.k, context.best + 1 - len(S)
    in_s, in_all = missing(g, S), missing(g, S | C)
    over = (in_all > k) & (S | C)
    left, R, admitted = rules.partition(g, k, need, C, over & S, in_s)
    if rule == 0:
        C = rules.joinable(g, k, S, C, in_s)
    elif rule == 1:
        C = rules.by_degree(k, S, C, in_all, len(C) - need)
    elif rule == 2:
        C = C if admitted + len(R) >= need else nothing(C)
    elif rule == 3:
        C, forced = rules.alternate(g, k, need - admitted, C, left, R, in_s)
    elif rule == 4:
        C = rules.by_pooled_slack(g, k, need, S, C, over & S, in_s)
    elif rule == 5:
        C, forced = rules.by_excess(g, k, C, over, in_all, len(C) - need)
    elif rule == 6:
        C = C if rules.by_colours(g, k, C, need, in_s) >= need else nothing(C)
    else:
        forced = rules.safe_to_take(C, over, in_all)
    push(g, S, C, forced)


def random_branch(rng, k, joinable=True):
    while True:
        n = rng.randint(4, 13)
        adjacent = random_graph(rng, n)
        S = set(rng.sample(range(n), rng.randint(1, n // 2)))
        C = {v for v in range(n) if v not in S and (not joinable or is_plex(adjacent, S | {v}, k))}
        if C and is_plex(adjacent, S, k):
            return adjacent, S, C


@pytest.mark.parametrize("words", [1, 4])  # the two sizes of counter
@pytest.mark.parametrize("rule", RULES)
def test_a_rule_loses_no_wanted_plex(rule, words):
    rng, fired = random.Random(rule), 0
    for _ in range(500):
        k = rng.randint(1, 3 if rule == "colours" else 6)
        adjacent, S, C = random_branch(rng, k, joinable=rule != "joinable")
        groups = list(plexes(adjacent, k, S, C))
        largest = max(map(len, groups))
        q = min(max(largest + rng.randint(-1, 1), len(S) + 1), len(S) + len(C))
        placed = Placed(rng, words, adjacent, S, C, k=k, best=q - 1)
        _apply(placed.workspace, placed.context, RULES.index(rule))
        _, kept, forced = placed.top_branch()
        fired += kept != C or bool(forced)
        if rule == "safe to take":
            assert any(forced <= group for group in groups if len(group) == largest)
        else:
            assert all(forced <= group <= S | kept for group in groups if len(group) >= q)
    assert fired > 25, "the test must see the rule at work"


@pytest.mark.parametrize("words", WIDTHS)
def test_the_search_at_every_width(words):
    rng = random.Random(words)
    for _ in range(150 if words <= 16 else 12):
        k = rng.randint(1, 6)
        adjacent, S, C = random_branch(rng, k)
        placed, found = Placed(rng, words, adjacent, S, C, k=k), set()
        while placed.search(kpex) != DONE:
            found = placed.vertices(placed.workspace["found"][0])
        assert found >= S
        assert is_plex(adjacent, found, k)
        assert len(found) == max(map(len, plexes(adjacent, k, S, C)))
