"""Enumerate: list or count the maximal k-plexes of a graph, lazily."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.check.groups import described
from kplex_graphdb.check.listing import ListingCheck
from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.errors import TimeLimitError
from kplex_graphdb.parallel.choose_executor import executors_for
from kplex_graphdb.parallel.executor import Executor
from kplex_graphdb.reduction.choose_peeler import peeler_for
from kplex_graphdb.search import algorithms
from kplex_graphdb.search.engine.workspace import COUNT, STORE
from kplex_graphdb.solve.listing import list_maximal
from kplex_graphdb.sparse.subgraph import Subgraph

SameSizeGroups = NDArray[np.uint32]  # groups of one size, a row each


class Listing:
    """One enumeration of maximal k-plexes. Another thread may read `count` while it runs."""

    def __init__(self, graph: NamedGraph, question: Question) -> None:
        graph.require_able_to_answer(question)
        self.graph, self._question, self._state = graph, question, SearchState(question, graph)
        self.count = 0

    @property
    def complete(self) -> bool:
        return self._state.listed_all

    def require_complete(self) -> None:
        if not self.complete:
            raise TimeLimitError(f"The time ran out, or the cluster was lost, after {self.count:,} groups.")

    def groups(self) -> Iterator[list[Any]]:
        """Yield each group's member names. Raises TimeLimitError if the listing is cut short before its `limit`."""
        with closing(self.tables()) as tables:
            for table in tables:
                yield from self.names(table)
                if self.count == self._question.limit:
                    return
        self.require_complete()

    @cached_property
    def _names(self) -> NDArray[Any]:
        """All names as an array, cached because each is looked up many times. Counting needs no names."""
        return self.graph.names[:]

    def names(self, table: SameSizeGroups) -> list[list[Any]]:
        return self._names[table].tolist()

    def tables(self) -> Generator[SameSizeGroups, None, None]:
        """Yield arrays of equally sized groups, as positions in the graph, up to `limit` groups in all.

        This stops only when a group beyond the limit appears, so a listing of exactly `limit` groups is complete.
        """
        limit, check = self._question.limit, None
        with closing(self._slices(STORE)) as slices:
            for executor, vertices in slices:
                for _ in range(len(executor.found)):  # a fixed number, since other threads keep adding to it
                    check = check or ListingCheck(self.graph, self._state.k, self._question.least_size, vertices)
                    for table in _by_size(executor.found.popleft()):
                        check(table)
                        wanted = table[: None if limit is None else limit - self.count]
                        self.count += len(wanted)
                        yield np.sort(vertices[wanted], axis=1)
                        if len(wanted) < len(table):
                            return

    def count_all(self) -> None:
        with closing(self._slices(COUNT)) as slices:
            for executor, _ in slices:
                found = executor.total("groups")
                self.count = min(found, self._question.limit or found)
                if found > self.count:
                    return

    def answer(self, groups: list[list[int]]) -> Answer:
        """Turn listed groups into an `Answer`, which can be stored."""
        ranked = [described(self.graph, group) for group in sorted(groups, key=len, reverse=True)]
        return Answer(self.graph, self._question, ranked, self.complete, 0, self._state.branches, self._state.stages)

    def _slices(self, on_group: int) -> Generator[tuple[Executor, Vertices], None, None]:
        with executors_for(self._state) as new_executor:
            algorithms.algorithm_for(self._question)  # import its code before the clock starts
            self._state.start_clock()
            yield from list_maximal(Subgraph.whole(self.graph), peeler_for(self._state), new_executor, on_group)


def _by_size(groups: Vertices) -> Iterator[SameSizeGroups]:
    """Split a flat array of groups, each stored as its size and then its members, into one table for each size."""
    starts, at, words = defaultdict(list), 0, groups.tolist()
    while at < len(words):
        starts[words[at]].append(at + 1)
        at += words[at] + 1
    for size, first_members in starts.items():
        yield groups[np.add.outer(first_members, np.arange(size))]
