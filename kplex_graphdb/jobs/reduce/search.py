"""Removes the vertices and edges that the peeling rules exclude from every group of the minimum size."""

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.jobs.answer import Search
from kplex_graphdb.jobs.reduce.result import Reduction
from kplex_graphdb.reduction.choose_peeler import peeler_for
from kplex_graphdb.sparse.subgraph import Subgraph


class Reducer(Search[Question, Reduction]):
    def solve(self) -> Reduction:
        graph, q, peeler = self.graph, self._question.least_size, peeler_for(SearchState(self._question, self.graph))
        core = peeler.trim(Subgraph.whole(graph), q)  # not `trim_by_seeds`, whose result depends on the vertex order
        left = peeler.peel(core, q)
        left = left.on(np.argsort(left.ids))
        return Reduction(self._question, graph, NamedGraph(graph.names[left.ids], left.graph, loops=0, repeats=0))
