"""Extra work between the slices of a long search: a local search for a larger group, and lowering the upper bound.

Work is counted in slices and not in seconds, so that a search on one thread always gives the same group.
"""

import math

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.parallel.executor import Executor, Steps
from kplex_graphdb.reduction.peeler import Bounds
from kplex_graphdb.search import algorithms
from kplex_graphdb.search.engine.task import Problem
from kplex_graphdb.solve.incumbent import tabu_search_on_seeds
from kplex_graphdb.sparse.subgraph import Subgraph

_SLICES_A_SECOND = 400  # a rough figure
_SLICES_BEFORE_ESTIMATE = 16  # a search of fewer slices gets no extra work
_SLICES_BEFORE_BOUNDS = 128  # slices before work on the upper bound starts, unless the search cannot end in time
_DOUBLINGS_IF_STUCK = 4
# The budgets of the local search and of the upper bound, as fractions of the search's expected number of slices.
_SHARE_FOR_GROUP, _SHARE_FOR_BOUND = 0.03, 0.003
_PACE = 0.3  # the most slices that each of the two gets per slice of the search, while the search may end in time
_EARLY_SLICES = 500  # after about this many slices the local search has found the easy groups, and is slowed down
_LOCAL_WORK = 15_000_000  # the local search's work in one slice
_MAX_DENSE = 2048  # the local search runs on this many vertices, from the dense end of the order
# A search may be slow because its incumbent is poor. So the tabu search runs again on more seeds after this many
# slices, and on four times as many whenever the search has run four times as long, until it has tried every seed.
_FIRST_TABU_RETRY = 128
_TABU_SEEDS_PER_SLICE = 8


class LongSearch:
    """Schedules and runs the extra work for one search. Lowers each seed's upper bound in `bounds`, in place."""

    def __init__(self, state: SearchState, subgraph: Subgraph, bounds: Bounds, problem: Problem, floor: int) -> None:
        self._state, self._subgraph, self._bounds, self._problem, self._floor = state, subgraph, bounds, problem, floor
        self._first_bounds, self._frontier, self._done, self._expected = bounds.copy(), floor, 0, 0.0
        self._for_group, self._for_bound = self._local_search(), self._tighten_upper_bound()
        self._spent_on_group = self._spent_on_bound = 0.0
        self._next_tabu_search = _FIRST_TABU_RETRY

    def close(self) -> None:
        self._for_bound.close()

    def after_slice(self, slices: int, executor: Executor) -> None:
        """Do the extra work that is due, now that the search has run this many slices."""
        if 2 * slices >= _SLICES_BEFORE_ESTIMATE and slices.bit_count() == 1:
            self._estimate_length(slices, executor.open_seeds())
        if self._expected:
            self._use_budgets(slices)
        if slices == self._next_tabu_search:
            tabu_search_on_seeds(self._state, self._subgraph, self._bounds, tried := _TABU_SEEDS_PER_SLICE * slices)
            self._next_tabu_search *= 4 if tried <= np.count_nonzero(self._first_bounds > self._floor) else 1

    def _estimate_length(self, slices: int, open_seeds: Vertices) -> None:
        """Estimate how many slices the whole search will take. Called each time that `slices` has doubled.

        A seed's time grows exponentially with its upper bound. So each further doubling of the time is assumed to raise
        the frontier (the highest bound of any finished seed) by as much as the last doubling did.
        """
        is_done = self._first_bounds > self._floor
        is_done[open_seeds] = False
        before, self._frontier = self._frontier, int(self._first_bounds[is_done].max(initial=self._floor))
        doublings = (self._first_bounds.max() - self._frontier) / max(self._frontier - before, 1)
        done_before, self._done = self._done, int(is_done.sum())
        if (
            self._done - done_before <= 1 and slices >= _SLICES_BEFORE_BOUNDS
        ):  # stuck on one seed, which may take very long
            doublings = max(doublings, _DOUBLINGS_IF_STUCK)
        self._expected = slices * 2 ** min(max(doublings, 0), 30) if slices >= _SLICES_BEFORE_ESTIMATE else 0

    def _use_budgets(self, slices: int) -> None:
        """Run the local search and the work on the bound until each has used its budget for this many slices."""
        state, expected, limit = self._state, max(self._expected, slices), self._state.question.time_limit
        cannot_finish = limit is not None and expected > 100 * _SLICES_A_SECOND * limit
        paced = slices * (max(_PACE, 1) if cannot_finish else _PACE)
        for_group = min(_SHARE_FOR_GROUP * expected, paced, _EARLY_SLICES + paced / 4)
        while self._spent_on_group + 1 <= for_group and state.is_open_above(self._floor):
            self._spent_on_group += next(self._for_group, math.inf)
        for_bound = min(max(_SHARE_FOR_BOUND * expected, _SHARE_FOR_GROUP * slices), paced)
        for_bound *= cannot_finish or slices >= _SLICES_BEFORE_BOUNDS
        while self._spent_on_bound + 1 <= for_bound and state.is_open_above(self._floor):
            self._spent_on_bound += next(self._for_bound, math.inf)

    def _local_search(self) -> Steps:
        state, subgraph, allowance = self._state, self._subgraph, self._state.question.definition.allowance
        if (
            not allowance
            or not algorithms.algorithm_for(state.question).tabu_search
            or len(state.anchors) >= _MAX_DENSE
        ):
            return
        from kplex_graphdb.search.heuristics.local_search import LocalSearch

        dense = subgraph.on(np.arange(subgraph.graph.order)[-_MAX_DENSE:])
        search = LocalSearch(dense.graph, allowance(state.k), len(state.anchors))
        while True:
            state.offer(dense.ids[search.improve(state.best, _LOCAL_WORK)])
            yield 1

    def _tighten_upper_bound(self) -> Steps:
        from kplex_graphdb.solve.long_search.upper_bounds import UpperBounds  # most searches end before they need it

        yield from UpperBounds(self._state, self._subgraph, self._bounds, self._problem, self._floor).steps()
