"""Reduce: remove the vertices and edges that the peeling rules exclude from every group of the minimum size."""

import numpy as np

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.reduction.choose_peeler import peeler_for
from kplex_graphdb.sparse.subgraph import Subgraph


def reduce_graph(graph: NamedGraph, question: Question) -> NamedGraph:
    graph.require_able_to_answer(question)
    peeler, q = peeler_for(SearchState(question, graph)), question.least_size
    core = peeler.trim(Subgraph.whole(graph), q)  # not `trim_by_seeds`, whose result depends on the vertex order
    left = peeler.peel(core, q)
    left = left.on(np.argsort(left.ids))
    return NamedGraph(graph.names[left.ids], left.graph, loops=0, repeats=0)
