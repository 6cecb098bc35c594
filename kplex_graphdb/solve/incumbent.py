"""Improves the incumbent: with the groups that a search has found, or by a tabu search on some of the seeds."""

from contextlib import closing

import numpy as np

from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.parallel.executor import Executor
from kplex_graphdb.parallel.threads import ThreadExecutor
from kplex_graphdb.reduction.peeler import Bounds
from kplex_graphdb.search import algorithms
from kplex_graphdb.search.heuristics.seed_choice import promising_seeds
from kplex_graphdb.solve.problems import matrix_problem
from kplex_graphdb.sparse.subgraph import Subgraph

_TABU_MOVES = 100  # per seed


def offer_found(executor: Executor, subgraph: Subgraph, state: SearchState) -> None:
    while executor.found:
        state.offer(subgraph.ids[executor.found.popleft()[1:]])


def tabu_search_on_seeds(state: SearchState, subgraph: Subgraph, bounds: Bounds, most_seeds: int) -> None:
    """Run the tabu search on a sample of the seeds whose bound beats the incumbent. `subgraph` is in search order."""
    if (tabu_search := algorithms.algorithm_for(state.question).tabu_search) is None:
        return
    executor = ThreadExecutor(matrix_problem(state, subgraph)._replace(search=tabu_search, effort=_TABU_MOVES), 1)
    seeds = np.flatnonzero(bounds > state.best).astype(np.uint32)
    seeds = promising_seeds(subgraph.graph, seeds, most_seeds)
    with closing(executor.search(seeds, state.best, state.upper_bound)) as slices:
        for _ in slices:
            offer_found(executor, subgraph, state)
            if state.out_of_time():
                break
