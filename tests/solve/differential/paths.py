"""Sends small graphs down the code paths that only large ones take. A sound solver gives the same sizes on all."""

import itertools
from contextlib import contextmanager

import pytest
from dask_stand_in import use_stand_in

from kplex_graphdb import graph
from kplex_graphdb.peel import hops, matrices, truss
from kplex_graphdb.search import cotruss, worker
from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.models import Model
from kplex_graphdb.search.models.club import balls
from kplex_graphdb.search.models.plex.listing import gather_with_earlier
from kplex_graphdb.solve import check, cores, crew, definitions, maximum, record, several, subgraph

# Each path is a set of thresholds, and what they are moved to.
THRESHOLDS = {
    "lists": [(cores, "_WIDEST_SCATTERED", 0)],
    "elite order": [(cores, "_ELITE_FROM", 1), (cores, "_ELITE", 3)],
    "further rounds": [(cores, "_WIDE", 0), (cores, "_WORTH_A_ROUND", 0)],
    "panels": [
        (truss, "_PANEL_WORK", 40),
        (truss, "_PANEL_BYTES", 50),
        (truss, "_LEAST_PANEL_ROWS", 1),
        (matrices, "_PANEL_ENTRIES", 20),
    ],
    "sparse panels": [(truss, "_CELLS_PER_STEP", 0)],
    "triangles on lists": [(cotruss, "_MATRIX_WORDS", 0)],
    "triangles on a matrix": [(cotruss, "_MATRIX_WORDS_PER_ARC", 1000)],
    "peeling in slices": [(cotruss, "_WORK_PER_CALL", 5)],
    "no estimate of reach": [(hops, "_MOST_ESTIMATED_HOPS", 1)],
    "tiny slices": [(crew, "SLICE", 3), (crew, "_SLICES_ALONE", 1), (crew, "_BATCHES_WAITING", 1)],
    "late heuristic": [(maximum, "_PATIENCE", 2), (maximum, "_FIRST_CLIMBS", 1), (maximum, "_SLICES_PER_LOOK", 1)],
    "narrow windows": [(several, "_WINDOW", 3)],
    "narrow bands": [(several, "_BAND", 0.95)],
    "checks in pieces": [
        (check, "_WIDEST_TABLE", 0),
        (subgraph, "_ARCS_AT_ONCE", 9),
        (subgraph, "_HUB_DEGREE", 1),
        (definitions, "_CENTRES", 1),
        (graph, "_CHUNK", 7),
    ],
}
CHANCES = dict.fromkeys(THRESHOLDS, 0.4) | {"no heuristics": 0.75, "random order": 0.3, "dask": 0.15}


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
            method, none = Model.method, {"first_group": lambda graph, k, offered: offered[:0], "climb": None}
            patch.setattr(Model, "method", lambda model, name: method(model, name)._replace(**none))
        if "random order" in paths:
            _shuffle_seeds(patch, rng)
        if "dask" in paths:
            use_stand_in(patch, fuel=25)
        if words:
            _pad_subproblems(patch, int(rng.integers(_least_size(words), _least_size(words) + 32)), rng.random() < 0.5)
        if looks is not None:
            count = itertools.count()
            patch.setattr(record.Record, "out_of_time", lambda _: next(count) >= looks)
        yield


def _shuffle_seeds(patch, rng):
    in_search_order = cores.CorePeeler.in_search_order

    def at_random(peeler, part):
        ordered, peeler._ordered = peeler._ordered, part.on(rng.permutation(part.graph.order))
        try:
            return in_search_order(peeler, peeler._ordered)
        finally:
            peeler._ordered = ordered

    patch.setattr(cores.CorePeeler, "in_search_order", at_random)


def _least_size(words):
    return max([32, *(64 * narrower + 1 for narrower in worker.WIDTHS if narrower < words)])


def _padded(plain):
    """A `gather` that strews a subproblem over all of `work.sets`. The filling is copies of the seed, in no set."""
    gather_plainly = inline(plain)

    def padded(graph, work, run, seed):
        size, room = gather_plainly(graph, work, run, seed), len(work.sets) - 1
        if size == 0 or size >= room:
            return size
        own, step = work.sets[0], room // size
        for place in range(room - 2, -1, -1):
            if place % step == 0 and 0 < place // step < size:
                work.members[place], work.sets[place] = work.members[place // step], work.sets[place // step]
            else:
                work.members[place], work.sets[place] = seed, 0
        work.members[room - 1], work.sets[room - 1] = seed, own  # the last copy is the one that gets the edges
        return room

    padded.__qualname__ = f"padded_{plain.__module__}_{plain.__name__}".replace(".", "_")
    return padded


_PADDED = {plain: _padded(plain) for plain in (gather, gather_with_earlier, balls.gather)}


def _pad_subproblems(patch, size, may_narrow):
    address_of, new_scratch, new_level = worker.address_of, worker.new_scratch, worker.new_level

    def roomy_scratch(role):
        return new_scratch(role.repeat(size + 1)[: max(size + 1, len(role))])._replace(role=role)

    def level(*arguments):
        made = new_level(*arguments)
        made["narrower"] *= may_narrow
        return made

    patch.setattr(worker, "address_of", lambda function, *more: address_of(_PADDED.get(function, function), *more))
    patch.setattr(worker, "new_scratch", roomy_scratch)
    patch.setattr(worker, "new_level", level)
