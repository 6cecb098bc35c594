"""Builds the problem that searches a subgraph, either on bit matrices or on the adjacency lists."""

import numpy as np

from kplex_graphdb.data.models import NO_GAPS
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.search import algorithms
from kplex_graphdb.search.engine.on_lists import ListWorker
from kplex_graphdb.search.engine.on_matrix import MatrixWorker
from kplex_graphdb.search.engine.task import Problem
from kplex_graphdb.sparse.subgraph import Subgraph

_WIDEST_DISCONNECTED = 1024  # above this many vertices, groups that may be disconnected are sought on lists


def matrix_problem(state: SearchState, subgraph: Subgraph) -> Problem:
    """A problem that searches on bit matrices. The subgraph must be in search order."""
    algorithm, gaps = algorithms.algorithm_for(state.question), state.question.definition.gaps
    return Problem(
        graph=subgraph.graph,
        k=state.k,
        gaps=gaps(state.k) if gaps else NO_GAPS,
        build_subproblem=algorithm.build_subproblem,
        search=algorithm.search,
        role=np.zeros(subgraph.graph.order, np.uint8),
        worker=MatrixWorker,
        anchors=len(state.anchors),
        variant=algorithm.variant,
    )


def problem_for(state: SearchState, subgraph: Subgraph, q: int) -> Problem:
    """A problem for groups of q members or more: on lists if they may be disconnected and the subgraph is large."""
    problem, on_lists = matrix_problem(state, subgraph), algorithms.algorithm_for(state.question).on_lists
    if on_lists and q <= problem.gaps.pair and subgraph.graph.order > _WIDEST_DISCONNECTED:
        return problem._replace(search=on_lists, worker=ListWorker)
    return problem
