"""Where a question's searches run: on threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from kplex_graphdb.search.task import Job
from kplex_graphdb.solve.cluster import Cluster, client_for
from kplex_graphdb.solve.crew import Crew, Team
from kplex_graphdb.solve.record import Record

NewTeam = Callable[[Job], Team]


@contextmanager
def teams_for(record: Record) -> Iterator[NewTeam]:
    """It connects at once, so that a wrong address is known before the peeling."""
    question = record.question
    if question.scheduler is None:
        yield lambda job: Crew(job, question.thread_count)
        return
    with client_for(question.scheduler) as client:
        yield lambda job: Cluster(job, client, on_loss=record.cancel)
