"""Divides a graph into communities, and checks each community's cores against it."""

import numpy as np

from kplex_graphdb.check.partition import Labels, check_nested, checked_cores, inner_degrees
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.search_state import SearchState, Stop
from kplex_graphdb.errors import Message, mention, refusal
from kplex_graphdb.jobs.answer import Search
from kplex_graphdb.jobs.communities.question import CommunitiesQuestion
from kplex_graphdb.jobs.communities.result import Partition
from kplex_graphdb.solve.communities.divide import Levels, divide
from kplex_graphdb.solve.communities.facts import (
    Level,
    facts_of,
    modularity,
    ranked,
    weighted_modularity,
    worth_listing,
)
from kplex_graphdb.support import progress


class Partitioner(Search[CommunitiesQuestion, Partition]):
    def __init__(self, graph: NamedGraph, question: CommunitiesQuestion) -> None:
        if graph.scope is not None:
            raise graph.scope.refusal()
        super().__init__(graph, question)

    def solve(self) -> Partition:
        graph, question, state = self.graph, self._question, SearchState(self._question, self.graph)
        try:
            division = divide(graph, question.resolution, question.level, question.levels, state)
        except KeyboardInterrupt:
            state.cancel(Stop.INTERRUPT)  # for the other threads
            raise
        with state.stage("check", "numpy"):
            *labels, core = (
                self._for_all_vertices(division, ranked(each)) for each in (*division.labels, division.core)
            )
            place = self._for_all_vertices(division, np.arange(len(division.order), dtype=np.int32))
            counts = [int(label.max(initial=0)) for label in labels]
            chosen = division.chosen
            self._check_level(division)
            check_nested(labels)
            cores = checked_cores(graph.adjacency, question, core, labels[-1 if question.levels else chosen])
            cores = worth_listing(cores, labels[chosen], 2 * question.k)
            wanted = range(len(labels)) if question.levels else [chosen]
            inner = {at: inner_degrees(graph.adjacency, labels[at]) for at in wanted}
            levels = {at: Level(facts_of(graph, labels[at], inner[at], cores, place), labels[at]) for at in wanted}
        if division.attached > graph.node_count / 3:
            moved = f"{division.attached:,} nodes were in communities without a core of {question.least_size} members"
            advice = Message("A lower <min_size> or <resolution> may divide the graph better.")
            progress.listener().note(f"{moved}, and joined a community that has one. " + advice)
        return Partition(
            question=question,
            graph=graph,
            groups=cores,
            stop=state.stop(division.complete),
            stages=state.stages,
            communities=levels[chosen].communities,
            community=labels[chosen],
            assigned=float((labels[chosen] > 0).mean()) if graph.node_count else 0.0,
            modularity=modularity(graph.adjacency.degrees, labels[chosen], inner[chosen]),
            weighted_modularity=weighted_modularity(graph, labels[chosen]),
            little_structure=division.little_structure,
            level=chosen + 1,
            level_counts=counts,
            levels=list(levels.values()) if question.levels else [],
        )

    def _for_all_vertices(self, division: Levels, label: Labels) -> Labels:
        everywhere = np.zeros(self.graph.node_count, np.int32)
        everywhere[division.order] = label
        return everywhere

    def _check_level(self, division: Levels) -> None:
        asked, number = self._question.level, len(division.labels)
        if asked is not None and asked > number:
            has = "only one level" if number == 1 else f"only {number} levels"
            if division.complete:
                raise refusal("This graph has {}, so {} is too high.", has, mention("level", asked))
            progress.listener().note(f"The time limit left {has}. The answer is the finest.")
