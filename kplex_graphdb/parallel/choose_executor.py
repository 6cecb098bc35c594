"""Chooses the executor for a question: threads, or a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager

from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.parallel.cluster import ClusterExecutor
from kplex_graphdb.parallel.cluster_client import client_for
from kplex_graphdb.parallel.executor import NewExecutor
from kplex_graphdb.parallel.threads import ThreadExecutor


@contextmanager
def executors_for(state: SearchState) -> Iterator[NewExecutor]:
    """Yield a factory of executors. A cluster is connected at once, so that a wrong address fails before peeling."""
    question = state.question
    if question.scheduler is None:
        yield lambda problem: ThreadExecutor(problem, question.thread_count)
        return
    with client_for(question.scheduler) as client:
        yield lambda problem: ClusterExecutor(problem, client, state)
