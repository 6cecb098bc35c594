"""The groups after the first, for `top`.

Each new group only tightens the limits on the next, so sizes never rise, and what is proved of a
seed stays true. The graph is peeled once for a whole band of sizes, and each seed keeps its bound.
"""

from collections.abc import Iterator
from contextlib import closing

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.parallel.executor import NewExecutor
from kplex_graphdb.reduction.peeler import Peeler
from kplex_graphdb.search.engine.workspace import USED
from kplex_graphdb.solve.jobs import job_for
from kplex_graphdb.sparse.subgraph import Subgraph

_BAND = 2 / 3  # a band's least size, as a share of its largest
_WINDOW = 2048  # seeds for one search, so that the cost of a group does not grow with the graph


def find_later_groups(whole: Subgraph, peeler: Peeler, new_executor: NewExecutor) -> bool:
    """Add groups to a state whose first is proved. Returns whether all that were wanted are there."""
    state, question = peeler.state, peeler.state.question
    model, used = question.definition, np.zeros(whole.graph.order, bool)
    used[state.incumbent], used[state.anchors] = True, False
    ceiling, connected_from = len(state.incumbent), model.connected_from(state.k)
    while ceiling >= question.least_size and 1 + len(state.later_groups) != question.top:
        is_connected = ceiling >= connected_from
        least = max(question.least_size, int(_BAND * ceiling), connected_from if is_connected else 1)
        subgraph = whole if question.overlap else whole.on(np.flatnonzero(~used))
        subgraph = subgraph.near(state.anchors, model.hops(state.k)) if is_connected else subgraph
        subgraph = peeler.reduce(subgraph, least)
        with state.stage("search", "numba"):
            for group in _Band(subgraph, peeler, new_executor, least, ceiling, used).groups():
                state.later_groups.append(group.tolist())
                used[group], used[state.anchors] = True, False
                if 1 + len(state.later_groups) == question.top:
                    return True
        if state.out_of_time():
            return False
        ceiling = least - 1
    return True


class _Band:
    def __init__(
        self, subgraph: Subgraph, peeler: Peeler, new_executor: NewExecutor, least: int, ceiling: int, used: np.ndarray
    ) -> None:
        self._state, self._least, question = peeler.state, least, peeler.state.question
        self._subgraph, bounds = peeler.in_search_order(subgraph)
        self._bounds = np.minimum(bounds, ceiling)
        self._job = job_for(self._state, self._subgraph, least)._replace(
            overlap=question.overlap or 0, more_groups=True
        )
        self._job.role[used[self._subgraph.ids]] = USED
        self._executor, self._branches = new_executor(self._job), self._state.branches

    def groups(self) -> Iterator[Vertices]:
        """Each next group, until the band or the time is used up."""
        stride = 1
        while (size := int(self._bounds.max(initial=0))) >= self._least and not self._state.out_of_time():
            if stride > 1:  # a size was empty: look for the next one in ever longer strides
                floor = max(size - stride, self._least - 1)
                found = self._search(np.flatnonzero(self._bounds > floor), floor, size)
                stride = 2 * stride if found is None else 1
                continue
            stride = 2
            for group in self._groups_of(size):
                stride = 1
                yield self._subgraph.ids[group]

    def _groups_of(self, size: int) -> Iterator[Vertices]:
        """No group is larger than this size, so any that reaches it is next."""
        seeds = np.flatnonzero(self._bounds == size)
        for end in range(len(seeds), 0, -_WINDOW):
            window = seeds[max(end - _WINDOW, 0) : end]
            while (group := self._search(window[self._bounds[window] == size], size - 1, size)) is not None:
                self._job.role[group[group < self._subgraph.graph.order - self._job.anchors]] = USED
                yield group

    def _search(self, seeds: np.ndarray, floor: int, enough: int) -> Vertices | None:
        """The best group of these seeds above `floor`. The seeds that were finished get a lower bound."""
        state, executor = self._state, self._executor
        if state.out_of_time():
            return None
        with closing(executor.search(seeds.astype(np.uint32), floor, enough)) as slices:
            for _ in slices:
                state.report_progress("search")
                if state.out_of_time():
                    break
        undone = executor.open_seeds()
        kept = self._bounds[undone]
        self._bounds[seeds] = np.minimum(self._bounds[seeds], executor.searched_above)
        self._bounds[undone] = kept
        state.branches = self._branches + executor.total("branches")
        group = executor.found.pop()[1:] if executor.found else None
        executor.found.clear()
        return group
