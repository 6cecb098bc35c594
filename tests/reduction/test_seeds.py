import itertools
import random

import numpy as np
import pytest
from exhaustive import as_csr, random_graph

from kplex_graphdb.data.models import MODELS
from kplex_graphdb.reduction import seeds


def is_group(adjacent, members, model, k):
    missing = [len(members - adjacent[v]) - 1 for v in members]
    return max(missing) < k if model == "plex" else sum(missing) <= 2 * k


@pytest.mark.parametrize("gives_up", [False, True])
@pytest.mark.parametrize("model", ["plex", "defective"])
def test_every_member_of_every_group_is_kept(model, gives_up, monkeypatch):
    if not gives_up:
        monkeypatch.setattr(seeds, "_MAX_KEPT", 1)
        monkeypatch.setattr(seeds, "_MAX_WORK", 999)
    rng, dropped, with_groups = random.Random(3), 0, 0
    for _ in range(800):
        adjacent, k = random_graph(rng, n := rng.randint(4, 13)), rng.randint(MODELS[model].least_k, 3)
        gaps = MODELS[model].gaps(k)
        q, is_kept = gaps.edge + rng.randint(1, 3), np.zeros(n, bool)
        is_kept[max(seeds.mark_possible_members(as_csr(adjacent), gaps, q, is_kept), default=0) :] = True
        groups = [each for each in map(set, itertools.combinations(range(n), q)) if is_group(adjacent, each, model, k)]
        assert set().union(*groups) <= set(np.flatnonzero(is_kept).tolist())
        dropped, with_groups = dropped + bool(groups and not is_kept.all()), with_groups + bool(groups)
    assert with_groups > 50
    assert dropped > 10
