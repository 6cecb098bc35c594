"""Find: from a graph and a question to a checked answer."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from kplex_graphdb.check.groups import checked_groups, is_group
from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.parallel.choose_executor import executors_for
from kplex_graphdb.parallel.executor import NewExecutor
from kplex_graphdb.reduction.choose_peeler import peeler_for
from kplex_graphdb.search import algorithms
from kplex_graphdb.solve.evidence import with_evidence
from kplex_graphdb.solve.maximum import find_maximum
from kplex_graphdb.solve.top import find_later_groups
from kplex_graphdb.sparse.subgraph import Subgraph


class Solver:
    """Solves one question. Meanwhile, another thread may cancel it and ask for the answer so far."""

    def __init__(self, graph: NamedGraph, question: Question, start: Sequence[int] = ()) -> None:
        """`start` is a group that is known, and so need only be beaten."""
        graph.require_able_to_answer(question)
        self._graph, self._anchors = graph, graph.positions(question.containing)
        self._question = dataclasses.replace(question, containing=graph.names[self._anchors].tolist())
        self.state = SearchState(self._question, graph, self._anchors)
        self.state.offer(np.array(start, np.uint32))

    def solve(self, with_captions: bool = True) -> Answer:
        """The captions are those of the evidence, for which the database may be asked."""
        with executors_for(self.state) as new_executor:
            self._search(new_executor)
        return self.answer(with_captions=with_captions)

    def _search(self, new_executor: NewExecutor) -> None:
        state, whole, peeler = self.state, Subgraph.whole(self._graph), peeler_for(self.state)
        algorithms.algorithm_for(self._question)  # importing its code is no part of the time limit
        state.start_clock()
        if self._anchors and is_group(self._graph, self._question, self._anchors):
            state.offer(state.anchors)
        elif self._anchors and self._question.definition.gaps:  # any subset of a group would be one
            state.tighten_bound(0)
        if not state.proved or not self._anchors:
            find_maximum(whole, peeler, new_executor)
        if state.proved and self._question.top is not None:
            state.listed_all = find_later_groups(whole, peeler, new_executor)

    def answer(self, with_captions: bool = False) -> Answer:
        state, question = self.state, self._question
        # Another thread may be searching. Each of these only improves, so this order never claims too much.
        listed_all, bound, first = state.listed_all, state.upper_bound, state.incumbent
        proved = bound <= max(len(first), question.least_size - 1)
        found = [first, *state.later_groups] if proved else [first]
        groups = checked_groups(self._graph, question, self._anchors, found if first else [])
        if self._graph.sharing:
            groups = with_evidence(groups, self._graph.sharing, question, with_captions)
        return Answer(
            graph=self._graph,
            question=dataclasses.replace(question, scheduler=None),
            groups=groups,
            complete=proved and (listed_all or question.top is None),
            upper_bound=len(first) if proved else bound,
            branches=state.branches,
            stages=list(state.stages),
            anchors=self._anchors,
        )
