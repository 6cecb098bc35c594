"""Sends small graphs down the code paths that only large ones take. A sound solver gives the same sizes on all."""

import itertools
from contextlib import contextmanager

import pytest
from algorithms import without_heuristics
from dask_stand_in import use_stand_in

from kplex_graphdb.check import definitions, induced, listing
from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.data import csr, search_state
from kplex_graphdb.parallel import threads
from kplex_graphdb.reduction import core_peeler, core_truss, degeneracy, reach, seeds
from kplex_graphdb.search.clique import order
from kplex_graphdb.search.clique import subproblem as clique
from kplex_graphdb.search.club import subproblem as club
from kplex_graphdb.search.engine import on_matrix, task
from kplex_graphdb.search.engine.subproblem import build_subproblem
from kplex_graphdb.search.plex.listing import subproblem_with_earlier
from kplex_graphdb.solve import bounds, maximum, problems, top
from kplex_graphdb.solve.long_search import schedule, upper_bounds
from kplex_graphdb.sparse import colouring, matrices, triangles

# Each path is a set of thresholds, and what they are moved to.
THRESHOLDS = {
    "lists": [(problems, "_WIDEST_DISCONNECTED", 0)],
    "high degrees first": [(bounds, "_HIGH_DEGREE_FROM", 1), (bounds, "_HIGH_DEGREE_ONE_IN", 3)],
    "trimming by seeds": [(core_peeler, "_SCANNED_FROM", 0)],
    "trimming by every seed": [(core_peeler, "_SCANNED_FROM", 0), (seeds, "_MAX_KEPT", 1), (seeds, "_MAX_WORK", 999)],
    "further rounds": [(core_peeler, "_WIDE", 0), (core_peeler, "_WORTH_A_ROUND", 0)],
    "panels": [
        (triangles, "_PANEL_WORK", 40),
        (triangles, "_PANEL_BYTES", 50),
        (triangles, "_MIN_PANEL_ROWS", 1),
        (matrices, "_PANEL_ENTRIES", 20),
    ],
    "sparse panels": [(triangles, "_CELLS_PER_STEP", 0)],
    "triangles on lists": [(core_truss, "_MATRIX_WORDS", 0)],
    "triangles on a matrix": [(core_truss, "_MATRIX_WORDS_PER_ARC", 1000)],
    "peeling in slices": [(core_truss, "_WORK_PER_CALL", 5), (degeneracy, "_VERTICES_PER_CALL", 3)],
    "no estimate of reach": [(reach, "_MAX_ESTIMATED_HOPS", 1)],
    "tiny slices": [(threads, "SLICE", 3), (threads, "_SLICES_ALONE", 1), (threads, "_OUTPUTS_WAITING", 1)],
    "late heuristic": [
        (schedule, "_FIRST_TABU_RETRY", 2),
        (maximum, "_FIRST_TABU_SEEDS", 1),
        (maximum, "_SLICES_PER_UPDATE", 1),
    ],
    "beside a long search": [
        *((schedule, name, 0) for name in ("_SLICES_BEFORE_ESTIMATE", "_SLICES_BEFORE_BOUNDS")),
        *((schedule, name, 50) for name in ("_SHARE_FOR_GROUP", "_SHARE_FOR_BOUND", "_PACE")),
        (schedule, "_LOCAL_WORK", 120_000),
        (schedule, "_MAX_DENSE", 20),
        (upper_bounds, "_SMALLEST_PART", 3),
        (threads, "SLICE", 3),
        (colouring, "_MIN_DENSITY", 0),
    ],
    "order by colours": [
        (maximum, "_SLICES_IN_FIRST_ORDER", 0),
        (order, "_MAX_COLOURS", 99),
        (colouring, "_MIN_DENSITY", 0),
    ],
    "hubs": [(task, "_MIN_HUB_DEGREE", 4), (task, "_HUB_FACTOR", 0), (top, "_SCAN_LIMIT", 2)],
    "dense peeling": [(core_peeler, "_DENSE_DEGREE", 0)],
    "reach by products": [(reach, "_BIT_STEPS_AN_ENTRY", 0)],
    "narrow windows": [(top, "_WINDOW", 3)],
    "narrow bands": [(top, "_BAND", 0.95)],
    "checks in pieces": [
        (listing, "_WIDEST_TABLE", 0),
        (induced, "_ARCS_AT_ONCE", 9),
        (induced, "_HUB_DEGREE", 1),
        (definitions, "_CENTRES", 1),
        (csr, "CHUNK", 7),
    ],
}
CHANCES = dict.fromkeys(THRESHOLDS, 0.4) | {
    "beside a long search": 0.15,
    "no heuristics": 0.75,
    "random order": 0.3,
    "dask": 0.15,
}


def any_paths(rng):
    return {name for name, chance in CHANCES.items() if rng.random() < chance}


@contextmanager
def forced(rng, paths, words=None, looks=None):
    """`words` is the width of every subproblem, and `looks` how often the clock is read before the time is up."""
    with pytest.MonkeyPatch.context() as patch:
        for name in sorted(paths & set(THRESHOLDS)):
            for setting in THRESHOLDS[name]:
                patch.setattr(*setting)
        if "no heuristics" in paths:
            without_heuristics(patch)
        if "random order" in paths:
            _shuffle_seeds(patch, rng)
        if "dask" in paths:
            use_stand_in(patch, budget=25)
        if words:
            _pad_subproblems(patch, int(rng.integers(_least_size(words), _least_size(words) + 32)), rng.random() < 0.5)
        if looks is not None:
            count = itertools.count()
            patch.setattr(search_state.SearchState, "out_of_time", lambda _: next(count) >= looks)
        yield


def _shuffle_seeds(patch, rng):
    in_search_order = core_peeler.CorePeeler.in_search_order

    def at_random(peeler, subgraph):
        return in_search_order(peeler, subgraph.on(rng.permutation(subgraph.graph.order), in_degeneracy_order=True))

    patch.setattr(core_peeler.CorePeeler, "in_search_order", at_random)


def _least_size(words):
    return max([32, *(64 * narrower + 1 for narrower in on_matrix.WIDTHS if narrower < words)])


def _padded(plain):
    """Spreads a subproblem over all of `scratch.sets`. The gaps hold copies of the seed that are in no set."""
    build_plainly = inline(plain)

    def padded(graph, scratch, context, seed):
        size, room = build_plainly(graph, scratch, context, seed), len(scratch.sets) - 1
        if size == 0 or size >= room:
            return size
        own, step = scratch.sets[0], room // size
        for place in range(room - 2, -1, -1):
            if place % step == 0 and 0 < place // step < size:
                scratch.members[place], scratch.sets[place] = (
                    scratch.members[place // step],
                    scratch.sets[place // step],
                )
            else:
                scratch.members[place], scratch.sets[place] = seed, 0
        scratch.members[room - 1], scratch.sets[room - 1] = seed, own  # the last copy is the one that gets the edges
        return room

    padded.__qualname__ = f"padded_{plain.__module__}_{plain.__name__}".replace(".", "_")
    return padded


_PADDED = {
    plain: _padded(plain)
    for plain in (build_subproblem, subproblem_with_earlier, club.build_subproblem, clique.build_subproblem)
}


def _pad_subproblems(patch, size, may_narrow):
    compiled_builder = on_matrix._compiled_builder
    new_scratch, new_workspace = on_matrix.new_scratch, on_matrix.new_workspace

    def roomy_scratch(role, *settings):
        return new_scratch(role.repeat(size + 1)[: max(size + 1, len(role))], *settings)._replace(role=role)

    def workspace(*arguments):
        made = new_workspace(*arguments)
        made["narrower"] *= may_narrow
        return made

    patch.setattr(on_matrix, "_compiled_builder", lambda plain: compiled_builder(_PADDED.get(plain, plain)))
    patch.setattr(on_matrix, "new_scratch", roomy_scratch)
    patch.setattr(on_matrix, "new_workspace", workspace)
