"""The pipeline for one largest group."""

from contextlib import closing

import numpy as np

from kplex_graphdb.search.worker import MatrixWorker
from kplex_graphdb.solve.crew import Crew, Team
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peeler import Bounds, Peeler
from kplex_graphdb.solve.record import Record
from kplex_graphdb.solve.teams import NewTeam

_FIRST_CLIMBS = 32  # seeds that the heuristic tries before any peeling
_MOVES = 100  # tabu moves for each
_SLICES_PER_LOOK = 32
# A long search may be stuck with a poor group. So the heuristic tries more seeds after this many
# slices, and four times as many whenever the search has gone on four times as long, until it has had all.
_PATIENCE = 128
_CLIMBS_PER_SLICE = 8


def find_maximum(whole: Part, peeler: Peeler, new_team: NewTeam) -> None:
    """Bring the record to a proved largest group, or as far as its time allows."""
    record, model = peeler.record, peeler.record.question.definition
    anchored, scattered = len(record.anchors) > 0, model.close_from(record.k) - 1
    # Groups above `scattered` lie within a few hops, and allow far more peeling: settle them first.
    core = peeler.first_bounds(whole.near(record.anchors, model.hops(record.k)), scattered if anchored else 0)
    if peeler.method.climb and _is_open(record, 0):
        with record.stage("heuristic", "numba"):
            _climb(*peeler.in_search_order(core), peeler, _FIRST_CLIMBS)
            core = peeler.trim(core, record.best + 1)
            record.left = core.size
    _settle_above(scattered, core, peeler, new_team)
    if _is_open(record, 0):
        _settle_above(0, peeler.first_bounds(whole, 0) if anchored else core, peeler, new_team)


def _is_open(record: Record, floor: int) -> bool:
    return max(floor, record.best) < record.bound and not record.out_of_time()


def _take_groups(team: Team, part: Part, record: Record) -> None:
    while team.found:
        record.offer(part.ids[team.found.popleft()[1:]])


def _climb(part: Part, bounds: Bounds, peeler: Peeler, most_seeds: int) -> None:
    """Run the heuristic on a spread of the seeds that could improve. The part is in search order."""
    record = peeler.record
    if peeler.method.climb is None:
        return
    job = peeler.job(part, record.best + 1)._replace(search=peeler.method.climb, worker=MatrixWorker, effort=_MOVES)
    seeds, team = np.flatnonzero(bounds > record.best).astype(np.uint32), Crew(job, 1)
    with closing(team.search(seeds[:: len(seeds) // most_seeds + 1].copy(), record.best, record.bound)) as slices:
        for _ in slices:
            _take_groups(team, part, record)
            if record.out_of_time():
                break


def _settle_above(floor: int, core: Part, peeler: Peeler, new_team: NewTeam) -> None:
    """Find the largest group above `floor`, or lower the bound to it."""
    record = peeler.record
    if not _is_open(record, floor):
        return
    floor = max(floor, record.best)
    part = peeler.peel(peeler.trim(core, floor + 1), floor + 1)
    if record.out_of_time():
        return
    with record.stage("search", "numba"):
        part, bounds = peeler.in_search_order(part)
        seeds, branches = np.flatnonzero(bounds > floor).astype(np.uint32), record.branches
        team, patience = new_team(peeler.job(part, floor + 1)), _PATIENCE

        def take_stock() -> None:
            undone = team.open_seeds()
            _take_groups(team, part, record)
            record.branches = branches + team.total("branches")
            record.lower_bound_to(max(team.best, int(bounds[undone].max(initial=0))))
            record.show("search", len(seeds) - len(np.unique(undone)), len(seeds))

        with closing(team.search(seeds, floor, record.bound)) as slices:
            for count, _ in enumerate(slices):
                if team.found or count % _SLICES_PER_LOOK == 0:
                    take_stock()
                if count == patience:
                    _climb(part, bounds, peeler, climbs := _CLIMBS_PER_SLICE * count)
                    team.raise_best_to(record.best)
                    patience *= 4 if climbs <= len(seeds) else 1
                if record.proved or record.out_of_time():
                    break
        take_stock()
        record.removals += team.total("removals")
