"""The groups after the first, for `top`.

Each new group only tightens the limits on the next, so sizes never rise, and what is proved of a
seed stays true. The graph is peeled once for a whole band of sizes, and each seed keeps its bound.
"""

from collections.abc import Iterator
from contextlib import closing

import numpy as np

from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.level import USED
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peeler import Peeler
from kplex_graphdb.solve.teams import NewTeam

_BAND = 2 / 3  # a band's least size, as a share of its largest
_WINDOW = 2048  # seeds for one search, so that the cost of a group does not grow with the graph


def find_later_groups(whole: Part, peeler: Peeler, new_team: NewTeam) -> bool:
    """Add groups to a record whose first is proved. Returns whether all that were wanted are there."""
    record, question = peeler.record, peeler.record.question
    model, used = question.definition, np.zeros(whole.graph.order, bool)
    used[record.group], used[record.anchors] = True, False
    ceiling, close_from = len(record.group), model.close_from(record.k)
    while ceiling >= question.least_size and 1 + len(record.later_groups) != question.top:
        is_close = ceiling >= close_from
        least = max(question.least_size, int(_BAND * ceiling), close_from if is_close else 1)
        part = whole if question.overlap else whole.on(np.flatnonzero(~used))
        part = part.near(record.anchors, model.hops(record.k)) if is_close else part
        part = peeler.peel(peeler.trim(part, least), least)
        with record.stage("search", "numba"):
            for group in _Band(part, peeler, new_team, least, ceiling, used).groups():
                record.later_groups.append(group.tolist())
                used[group], used[record.anchors] = True, False
                if 1 + len(record.later_groups) == question.top:
                    return True
        if record.out_of_time():
            return False
        ceiling = least - 1
    return True


class _Band:
    def __init__(
        self, part: Part, peeler: Peeler, new_team: NewTeam, least: int, ceiling: int, used: np.ndarray
    ) -> None:
        self._record, self._least, question = peeler.record, least, peeler.record.question
        self._part, bounds = peeler.in_search_order(part)
        self._bounds = np.minimum(bounds, ceiling)
        self._job = peeler.job(self._part, least)._replace(quota=question.overlap or 0, several=True)
        self._job.role[used[self._part.ids]] = USED
        self._team, self._branches = new_team(self._job), self._record.branches

    def groups(self) -> Iterator[Vertices]:
        """Each next group, until the band or the time is used up."""
        stride = 1
        while (size := int(self._bounds.max(initial=0))) >= self._least and not self._record.out_of_time():
            if stride > 1:  # a size was empty: look for the next one in ever longer strides
                floor = max(size - stride, self._least - 1)
                found = self._search(np.flatnonzero(self._bounds > floor), floor, size)
                stride = 2 * stride if found is None else 1
                continue
            stride = 2
            for group in self._groups_of(size):
                stride = 1
                yield self._part.ids[group]

    def _groups_of(self, size: int) -> Iterator[Vertices]:
        """No group is larger than this size, so any that reaches it is next."""
        seeds = np.flatnonzero(self._bounds == size)
        for end in range(len(seeds), 0, -_WINDOW):
            window = seeds[max(end - _WINDOW, 0) : end]
            while (group := self._search(window[self._bounds[window] == size], size - 1, size)) is not None:
                self._job.role[group[group < self._part.graph.order - self._job.anchors]] = USED
                yield group

    def _search(self, seeds: np.ndarray, floor: int, enough: int) -> Vertices | None:
        """The best group of these seeds above `floor`. The seeds that were finished get a lower bound."""
        record, team = self._record, self._team
        if record.out_of_time():
            return None
        with closing(team.search(seeds.astype(np.uint32), floor, enough)) as slices:
            for _ in slices:
                record.show("search")
                if record.out_of_time():
                    break
        undone = team.open_seeds()
        kept = self._bounds[undone]
        self._bounds[seeds] = np.minimum(self._bounds[seeds], team.bar)
        self._bounds[undone] = kept
        record.branches = self._branches + team.total("branches")
        group = team.found.pop()[1:] if team.found else None
        team.found.clear()
        return group
