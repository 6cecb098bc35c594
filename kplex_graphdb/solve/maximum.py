"""The pipeline for one largest group."""

from contextlib import closing

import numpy as np

from kplex_graphdb.search.csr import Csr, Vertices, later_degrees
from kplex_graphdb.search.degeneracy import degeneracy_order
from kplex_graphdb.search.gather import gather
from kplex_graphdb.search.plex.climb import climb
from kplex_graphdb.search.plex.greedy import greedy_plex
from kplex_graphdb.search.plex.grow import GrowingWorker
from kplex_graphdb.search.plex.kpex import kpex
from kplex_graphdb.search.task import Gaps, Job
from kplex_graphdb.search.worker import MatrixWorker
from kplex_graphdb.solve.crew import Crew
from kplex_graphdb.solve.record import Record
from kplex_graphdb.solve.shrink import Part, peel_in_bulk, peel_to_fixpoint, whole

_ELITE = 32
_CLIMBS = 32  # seeds that one pass of the heuristic tries
_MOVES = 100  # tabu moves for each
_WIDEST_SCATTERED = 1024  # above this many vertices, groups that may be disconnected are grown instead


def find_maximum(graph: Csr, record: Record) -> None:
    """Bring the record to a proved largest group, or as far as its time allows."""
    k = min(record.question.k, graph.order + 1)
    gaps = Gaps(k, 2 * k, 2 * k - 2)
    core = _first_bounds(graph, k, gaps, record)
    if not record.proved and not record.out_of_time():
        with record.stage("heuristic", "numba"):
            core = _climb(core, k, gaps, record)
    # Groups above `gaps.pair` lie within two hops, and allow far more peeling: settle them first.
    for floor in (gaps.pair, 0):
        if max(floor, record.best) < record.bound and not record.out_of_time():
            _settle_above(floor, core, k, gaps, record)


def _seed_bounds(later: np.ndarray, gaps: Gaps) -> np.ndarray:
    """A group's first vertex has all its members after it, and is adjacent to all but `gaps.degree`."""
    return np.minimum(later.astype(np.int64) + gaps.degree, np.arange(len(later), 0, -1))


def _high_degree(graph: Csr) -> int:
    """A degree that only one vertex in `_ELITE` reaches; zero in a small graph."""
    if graph.order < _ELITE * 1024:
        return 0
    return int(np.quantile(np.diff(graph.start)[:: graph.order // 4096], 1 - 1 / _ELITE))


def _first_bounds(graph: Csr, k: int, gaps: Gaps, record: Record) -> Part:
    """A greedy group and a bound from the degeneracy order. Returns the core that could beat the group."""
    with record.stage("degeneracy", "numba"):
        # The best-connected vertices alone often give a group that rules out most others unread.
        least = max(_high_degree(graph), record.best + 1 - gaps.degree)
        while True:
            ordering = degeneracy_order(graph, least)
            record.offer(greedy_plex(graph, k, ordering.vertices))
            if least <= max(record.best + 1 - gaps.degree, 0):
                break
            least = record.best + 1 - gaps.degree
        record.lower_bound_to(int(_seed_bounds(ordering.later, gaps).max(initial=0)))
        vertices = ordering.vertices[:0] if record.proved else ordering.core(record.best + 1 - gaps.degree)
        core = whole(graph).on(vertices)
        record.left = core.size
    return core


def _core_of(part: Part, degree: int) -> Part:
    """The core of a part that is in degeneracy order."""
    enough = later_degrees(part.graph) >= degree
    start = int(enough.argmax()) if enough.any() else len(enough)
    return part.on(np.arange(start, len(enough), dtype=np.uint32)) if start else part


def _climb(part: Part, k: int, gaps: Gaps, record: Record) -> Part:
    """Run the heuristic on a spread of the seeds that could improve. Returns the core that still could."""
    job = Job(part.graph, k, gaps, gather, climb, np.zeros(part.graph.order, np.uint8), MatrixWorker, effort=_MOVES)
    bounds = _seed_bounds(later_degrees(part.graph), gaps)
    seeds = np.flatnonzero(bounds > record.best).astype(np.uint32)
    crew = Crew(job, 1)
    with closing(crew.search(seeds[:: len(seeds) // _CLIMBS + 1].copy(), record.best)) as slices:
        for _ in slices:
            _take_groups(crew, part, record)
            if record.proved or record.out_of_time():
                break
    part = _core_of(part, record.best + 1 - gaps.degree)
    record.left = part.size
    return part


def _take_groups(crew: Crew, part: Part, record: Record) -> None:
    while crew.found:
        record.offer(part.ids[crew.found.popleft()[1:]])


def _settle_above(floor: int, core: Part, k: int, gaps: Gaps, record: Record) -> None:
    """Find the largest group above `floor`, or lower the bound to it."""
    q = max(floor, record.best) + 1
    part = peel_to_fixpoint(peel_in_bulk(_core_of(core, q - gaps.degree), gaps, q, record), gaps, q, record)
    with record.stage("search", "numba"):
        part = part.in_degeneracy_order()
        scattered = q <= gaps.pair and part.graph.order > _WIDEST_SCATTERED
        role = np.zeros(part.graph.order, np.uint8)
        job = Job(part.graph, k, gaps, gather, kpex, role, GrowingWorker if scattered else MatrixWorker)
        _search(job, part, q - 1, record)


def _search(job: Job, part: Part, floor: int, record: Record) -> None:
    bounds = _seed_bounds(later_degrees(part.graph), job.gaps)
    seeds: Vertices = np.flatnonzero(bounds > floor).astype(np.uint32)
    crew, branches = Crew(job, record.question.thread_count), record.branches

    def take_stock() -> None:
        undone = crew.open_seeds()
        _take_groups(crew, part, record)
        record.branches = branches + crew.total("branches")
        record.lower_bound_to(max(crew.best, int(bounds[undone].max(initial=0))))
        record.show("search", len(seeds) - len(np.unique(undone)), len(seeds))

    with closing(crew.search(seeds, floor)) as slices:
        for count, _ in enumerate(slices):
            if crew.found or count % 32 == 0:
                take_stock()
            if record.proved or record.out_of_time():
                break
    take_stock()
    record.removals += crew.total("removals")
