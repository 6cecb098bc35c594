"""The vector operations against Python's sets and integers, at every width."""

import random

import numpy as np
import pytest
from exhaustive import random_graph
from workspaces import Placed

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.compiler.vector import first, largest, missing, non_neighbours, peaks, smallest, total, view
from kplex_graphdb.search.engine.bit_matrix import narrow
from kplex_graphdb.search.engine.subproblem import new_scratch
from kplex_graphdb.search.engine.workspace import HEADER, WIDTHS, new_workspace, pop, push


@kernel
def _exercise(g, context, limit, numbers):
    S, C, _ = pop(g, context)
    counts = missing(g, S)
    counts += non_neighbours(g, first(C))
    walked = 0
    for v in C:
        walked += v * counts[v]
    numbers[0], numbers[1], numbers[2] = len(C), first(C), walked
    numbers[3], numbers[4], numbers[5] = largest(counts, C), smallest(counts, C), total(counts - limit, C)
    push(g, (counts > limit) & C, peaks(counts, C), (S + first(C)) - first(S))


@pytest.mark.parametrize("words", WIDTHS)
def test_sets_and_counts(words):
    rng = random.Random(words)
    for _ in range(30):
        n = rng.randint(2, 60)
        adjacent, cut, limit = random_graph(rng, n), rng.randint(1, n - 1), rng.choice([-1, 0, 1, 5, 300, 70000])
        order = rng.sample(range(n), n)
        S, C = set(order[:cut]), set(order[cut:])
        placed, numbers = Placed(rng, words, adjacent, S, C), np.zeros(6, np.int64)
        _exercise(placed.workspace, placed.context, limit, numbers)
        counts = {v: len((S | {min(C)}) - adjacent[v]) for v in C}
        most = max(counts.values())
        assert numbers.tolist() == [
            len(C),
            placed.places[min(C)],
            sum(placed.places[v] * counts[v] for v in C),
            most,
            min(counts.values()),
            sum(max(count - max(limit, 0), 0) for count in counts.values()),
        ]
        assert placed.top_branch() == [
            {v for v in C if counts[v] > limit},
            {v for v in C if counts[v] == most},
            (S | {min(C)}) - {min(S)},
        ]


@kernel
def _narrow(wide, scratch, narrower):
    narrow(view(wide, HEADER), scratch, view(narrower, HEADER))


@pytest.mark.parametrize(("words", "into"), [(2, 1), (4, 1), (4, 2), (16, 4), (64, 2)])
def test_narrowing_keeps_the_branch(words, into):
    rng = random.Random(words + into)
    for _ in range(10):
        n = rng.randint(1, 64 * into)
        adjacent, S, used = random_graph(rng, n), set(rng.sample(range(n), n // 3)), set(rng.sample(range(n), n // 2))
        placed = Placed(rng, words, adjacent, S, set(range(n)) - S, used)
        workspace = new_workspace(WIDTHS.index(into), 0)
        _narrow(placed.address, new_scratch(np.zeros(n, np.uint8)), workspace.ctypes.data)

        def vertices(row, n=n):
            return set(np.flatnonzero(np.unpackbits(row.view(np.uint8), bitorder="little")[:n]).tolist())

        assert workspace["ids"][0, :n].tolist() == placed.places
        assert [set(range(n)) - vertices(row) for row in workspace["rows"][0, :n]] == adjacent
        assert [vertices(row) for row in workspace["frames"][0, :2]] == [S, set(range(n)) - S]
        assert vertices(workspace["used"][0, 0]) == used
