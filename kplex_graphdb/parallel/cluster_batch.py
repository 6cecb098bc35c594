"""What runs on a Dask worker: a batch of tasks, which its threads share for a limited time.

Running a batch is a pure function that ends by itself. So Dask may run it again after a worker dies, its
result is counted once, and nothing has to interrupt it. What it leaves undone, it hands back.
"""

import functools
import math
import pickle
from collections import Counter
from contextlib import closing
from typing import NamedTuple

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.errors import KPlexError
from kplex_graphdb.parallel.bundles import branch_on_largest
from kplex_graphdb.parallel.threads import ThreadExecutor
from kplex_graphdb.search.engine.task import Job, Seeds, Task
from kplex_graphdb.search.engine.workspace import REPORT, USED
from kplex_graphdb.support.clock import working_time
from kplex_graphdb.support.version import VERSION

_MOST_WORDS = 1 << 20  # of groups in one result
_SECONDS_AFTER_A_GROUP = 0.1  # the other workers should hear of it soon, and a better one often follows at once
_BRANCHINGS = 24  # to even out what one thread leaves. Several threads leave it more even
_COUNTERS = ("branches", "removals", "groups")


class Batch(NamedTuple):
    tasks: list[Task]  # the largest first
    best: int
    seconds: float
    threads: int = 1
    enough: float = math.inf
    used: Vertices = np.empty(0, np.uint32)  # the members of earlier groups


class BatchResult(NamedTuple):
    found: list[Vertices]
    left: list[Task]  # the largest first
    searched_above: int  # no finished task has a group above this
    counters: Counter[str]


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
    role = np.zeros_like(job.role)
    role[batch.used] = USED
    job = job._replace(role=role)
    executor = ThreadExecutor(job, batch.threads)
    found, searched_above = _search(executor, batch, job.on_group == REPORT), executor.searched_above
    counters = Counter({name: executor.total(name) for name in _COUNTERS})
    if executor.best >= batch.enough:  # an open seed may have more groups of the size, so it stays open whole
        return BatchResult(found, [Seeds(np.unique(executor.open_seeds()))], searched_above, counters)
    worker = job.worker(job)
    left, groups = branch_on_largest(worker, executor.hand_back(), executor.best, _BRANCHINGS // batch.threads)
    found += [groups] if len(groups) else []
    counters.update({name: int(worker.context[name]) for name in _COUNTERS})
    if job.on_group == REPORT:  # a seed that has just given a group may have no branch left, and so count as finished
        searched_above = max([executor.best, *(int(group[0]) for group in found)])
    return BatchResult(found, left, searched_above, counters)


def _search(executor: ThreadExecutor, batch: Batch, is_maximum: bool) -> list[Vertices]:
    """Returns the groups that it found."""
    deadline, found, words = working_time() + batch.seconds, list[Vertices](), 0
    with closing(executor.run(batch.tasks[::-1], batch.best, batch.enough)) as slices:
        for _ in slices:
            while executor.found:
                found.append(executor.found.popleft())
                words += len(found[-1])
            if found and is_maximum:
                deadline = min(deadline, working_time() + _SECONDS_AFTER_A_GROUP)
            if working_time() > deadline or words > _MOST_WORDS:
                break
    return [*found, *executor.found]
