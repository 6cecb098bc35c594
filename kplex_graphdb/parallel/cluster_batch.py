"""What runs on a Dask worker: a batch of tasks, for a short while.

Running a batch is a pure function that ends by itself. So Dask may run it again after a worker dies, its
result is counted once, and nothing has to interrupt it. What it leaves undone, it hands back.
"""

import functools
import math
import pickle
from collections import Counter
from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.errors import KPlexError
from kplex_graphdb.parallel.executor import SLICE
from kplex_graphdb.search.engine.task import Job, Seeds, Task
from kplex_graphdb.search.engine.workspace import REPORT, USED
from kplex_graphdb.support.clock import working_time
from kplex_graphdb.support.version import VERSION

_MOST_WORDS = 1 << 20  # of groups in one result


class Batch(NamedTuple):
    tasks: list[Task]  # taken from the back
    best: int
    seconds: float
    enough: float = math.inf
    used: Vertices = np.empty(0, np.uint32)  # the members of earlier groups


class BatchResult(NamedTuple):
    found: list[Vertices]
    left: list[Task]
    searched_above: int  # no finished task has an unreported group above this
    counters: Counter[str]
    seconds: float


def refusal(name: str, theirs: str | None, ours: str) -> KPlexError:
    has = f"kplex-graphdb {theirs}" if theirs else "no kplex-graphdb"
    return KPlexError(f"The Dask worker {name} has {has}, and this client has {ours}. Install the same version on all.")


@functools.lru_cache(maxsize=2)
def _unpickled(job: bytes) -> Job:
    return pickle.loads(job)


def run_pickled(version: str, job: bytes, batch: bytes) -> bytes:
    """Dask gets plain bytes, so that nothing is unpacked by a worker of another version."""
    if version != VERSION:
        from distributed import get_worker

        raise refusal(f"{get_worker().name} at {get_worker().address}", VERSION, version)
    return pickle.dumps(run(_unpickled(job), pickle.loads(batch)))


def run(job: Job, batch: Batch) -> BatchResult:
    began, role = working_time(), np.zeros_like(job.role)
    role[batch.used] = USED
    worker, tasks = job.worker(job._replace(role=role)), list(batch.tasks)
    best, searched_above, words, found = batch.best, batch.best, 0, []
    while tasks or worker.busy:
        if not worker.busy:
            worker.start(tasks.pop())
        if len(groups := worker.step(best, SLICE)):
            found.append(groups)
            words += len(groups)
            best = int(groups[0]) if job.on_group == REPORT else best
        if best >= batch.enough:  # this seed may have more groups of the size, so it stays open whole
            tasks.append(Seeds(worker.open_seeds()))
            break
        searched_above = best
        if working_time() - began > batch.seconds or words > _MOST_WORDS:
            tasks += worker.hand_back()
            break
    counters = Counter({name: int(worker.context[name]) for name in ("branches", "removals", "groups")})
    return BatchResult(found, tasks, searched_above, counters, working_time() - began)


def shares(tasks: list[Task], wanted: int) -> list[list[Task]]:
    """Deal tasks out to this many batches, or to as many as there are pieces."""
    pieces: list[Task] = []
    for task in tasks:
        parts = min(wanted, len(task.seeds))
        pieces += [Seeds(task.seeds[i::parts].copy()) for i in range(parts)] if isinstance(task, Seeds) else [task]
    return [pieces[i::wanted] for i in range(min(wanted, len(pieces)))]
