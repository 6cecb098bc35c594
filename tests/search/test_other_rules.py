"""The rules of the other algorithms and models, each on its own, against all groups of a random branch."""

import random

import pytest
from exhaustive import is_club, is_defective_clique, is_plex, random_graph, subsets
from workspaces import Placed

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.compiler.vector import first, missing, non_neighbours, nothing
from kplex_graphdb.search.club import rules as club
from kplex_graphdb.search.defective import rules as defective
from kplex_graphdb.search.engine.workspace import pop, push
from kplex_graphdb.search.plex import bnb, memo
from kplex_graphdb.search.plex.pair_rule import clashing


@kernel
def _plex_rule(g, context, rule):
    """Rules 0 and 1 apply only to the groups that hold the first candidate."""
    S, C, X = pop(g, context)
    in_s, v = missing(g, S), first(C)
    if rule == 0:
        C -= clashing(g, context, S, C, in_s, v) - non_neighbours(g, v)
    elif rule == 1:
        C -= memo.excluded_by_saturation(g, context.k, S, C, in_s, v) - v
    elif rule == 2:
        clash = clashing(g, context, S, C, in_s, first(S))
        C = nothing(C) if clash & S else C - clash
    else:
        C = bnb.subgraph_reduction(g, context, S, C, in_s)
    push(g, S, C, X)


@kernel
def _defective_rule(g, context, rule):
    S, C, X = pop(g, context)
    in_s, in_c, need = missing(g, S), missing(g, C), context.best + 1 - len(S)
    slack = context.k - defective.missing_edges(S, in_s)
    if rule == 0:
        C = defective.by_degree(slack, len(C) - need, S, C, in_s, in_c)
    elif rule == 1:
        C = defective.by_prices(g, slack, need, C, in_s)
    elif rule == 2:
        X = C - defective.beyond_colours(g, slack, need, C, in_s)
    else:
        X = defective.safe_to_take(slack, C, in_s, in_c)
    push(g, S, C, X)


@kernel
def _club_rule(g, context, rule):
    S, C, X = pop(g, context)
    at = club.measure_reach(g, context, S | C)
    if rule == 0:
        kept = club.within_reach(g, context, S, S | C, at)
    elif rule == 1:
        kept = club.by_colours(g, context, S | C, at)
    else:
        kept = nothing(C) if club.is_closed_as_clique(g, context, S, S | C, at) else S | C
    push(g, S, nothing(C) if S - kept else kept - S, X)


def applications(apply, rule, holds, ks, hereditary=True):
    """Yields the candidates, the wanted groups, the largest size, and what the rule made of a random branch."""
    rng = random.Random(rule)
    for _ in range(700):
        adjacent, k = random_graph(rng, n := rng.randint(4, 10), None if hereditary else 0.3), rng.choice(ks)
        S = frozenset(rng.sample(range(n), rng.randint(1, 3)))
        C = {v for v in range(n) if v not in S and (not hereditary or holds(adjacent, S | {v}, k))}
        groups = [S | more for more in subsets(C) if holds(adjacent, S | more, k)]
        if C:
            largest = max(map(len, groups), default=0)
            q = min(max(largest + rng.randint(-1, 1), len(S) + 1), len(S) + len(C))
            placed = Placed(rng, 1, adjacent, S, C, k=k, best=q - 1)
            apply(placed.workspace, placed.context, rule)
            yield C, [group - S for group in groups if len(group) >= q], largest - len(S), *placed.top_branch()[1:]


@pytest.mark.parametrize("rule", range(4), ids=["RR5, v-reduction", "shared by a class", "RR4, UB2", "subgraph"])
def test_plex_rules(rule):
    fired = 0
    for C, groups, _, kept, _ in applications(_plex_rule, rule, is_plex, [1, 2, 3]):
        fired += kept != C
        assert all(group <= kept for group in groups if rule > 1 or min(C) in group)
    assert fired > 20


@pytest.mark.parametrize("rule", range(4), ids=["degree", "prices", "colours", "safe to take"])
def test_defective_rules(rule):
    fired = 0
    for C, groups, largest, kept, marked in applications(_defective_rule, rule, is_defective_clique, [0, 1, 2, 4, 7]):
        fired += kept != C or bool(marked)
        assert all(group <= kept for group in groups)
        if rule == 2:
            assert not any(group <= marked for group in groups)
        if rule == 3 and groups:
            assert any(marked <= group for group in groups if len(group) == largest)
    assert fired > 20


@pytest.mark.parametrize("rule", range(3), ids=["reach", "colours", "as a clique"])
def test_club_rules(rule):
    fired = 0
    for C, groups, _, kept, _ in applications(_club_rule, rule, is_club, [1, 2, 3], hereditary=False):
        fired += kept != C
        assert all(group <= kept for group in groups)
    assert fired > 20
