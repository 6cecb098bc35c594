"""`find`: from a graph and a question to a checked result."""

import dataclasses
from collections.abc import Hashable, Iterable
from typing import Any, Literal

from kplex_graphdb.question import Question
from kplex_graphdb.result import Result
from kplex_graphdb.solve.check import checked_groups, is_group
from kplex_graphdb.solve.inputs import graph_for, positions
from kplex_graphdb.solve.maximum import find_maximum
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peelers import peeler_for
from kplex_graphdb.solve.record import Record
from kplex_graphdb.solve.several import find_later_groups
from kplex_graphdb.solve.teams import NewTeam, teams_for


def find(
    graph: Any,
    k: int,
    *,
    model: str = "plex",
    min_size: int | None = None,
    containing: Iterable[Hashable] | str | int | None = None,
    top: int | Literal["all"] | None = None,
    overlap: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    scheduler: Any = None,
    algorithm: str | None = None,
) -> Result:
    """Find a largest k-plex: a group in which each member is linked to all but at most k, itself counted.

    Args:
        graph: A `Graph`, a NetworkX graph, a SciPy sparse array or a `graphblas.Matrix`.
        k: 1 asks for a clique, and each step up lets every member miss one more.
        model: "plex"; "defective", with at most k edges missing; or "club", of diameter at most k.
        min_size: Nothing smaller is wanted. If no group is that large, the result has none.
        containing: Nodes that every group must hold.
        top: How many groups to find, or "all". Each is the largest that has a new member and keeps
            to `overlap`.
        overlap: How many members a group may share with all earlier groups together; 0 by default.
        time_limit: Seconds after which to return the best so far, with a bound.
        threads: The most threads to use; all cores by default. With 1, results repeat exactly.
        scheduler: A Dask scheduler's address, or your own `distributed.Client`, to search on a cluster.
        algorithm: "kpex", the default and the fastest; or "kplexs", "memo" or "bnb", for comparison.

    >>> from kplex_graphdb import Graph
    >>> square = Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> find(square, k=2).members
    ['a', 'b', 'c', 'd']
    """
    question = Question(
        k=k,
        model=model,
        algorithm=algorithm,
        min_size=min_size,
        containing=containing,
        top=top,
        overlap=overlap,
        time_limit=time_limit,
        threads=threads,
        scheduler=scheduler,
    )
    return Finding(graph, question).run()


class Finding:
    """One call of `find`. While it runs, another thread may cancel it and ask for the result so far."""

    def __init__(self, graph: Any, question: Question) -> None:
        self._graph, self._question = graph_for(graph, question), question
        self._anchors = positions(self._graph, question.containing)
        self._all_found = question.top is None
        self.record = Record(question, self._graph, self._anchors)

    def run(self) -> Result:
        with teams_for(self.record) as new_team:
            self._search(new_team)
        return self.result()

    def _search(self, new_team: NewTeam) -> None:
        record, model = self.record, self._question.definition
        whole, peeler = Part.whole(self._graph), peeler_for(record)
        record.start_clock()
        if self._anchors and is_group(self._graph, self._question, self._anchors):
            record.offer(record.anchors)
        elif self._anchors and model.gaps:  # any part of a group would be one
            record.lower_bound_to(0)
        if not record.proved or not self._anchors:
            find_maximum(whole, peeler, new_team)
        if record.proved and not self._all_found:
            self._all_found = find_later_groups(whole, peeler, new_team)

    def result(self) -> Result:
        record = self.record
        all_found, bound, first = self._all_found, record.bound, record.group  # in this order: each only improves
        proved = bound <= max(len(first), self._question.least_size - 1)
        found = [first, *record.later_groups] if proved else [first]
        return Result(
            groups=checked_groups(self._graph, self._question, self._anchors, found if first else []),
            optimal=proved and all_found,
            upper_bound=len(first) if proved else bound,
            branches=record.branches,
            stages=list(record.stages),
            _question=dataclasses.replace(self._question, scheduler=None),
            _graph=self._graph,
        )
