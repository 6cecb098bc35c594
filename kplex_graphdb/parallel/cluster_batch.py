"""What runs on a Dask worker: some tasks, for a short while.

An errand is a pure function that ends by itself. So Dask may run it again after a worker dies, its
outcome is counted once, and nothing has to interrupt it. What it leaves undone, it hands back.
"""

import functools
import math
import pickle
from collections import Counter
from typing import NamedTuple

import numpy as np

import kplex_graphdb
from kplex_graphdb.errors import KPlexError
from kplex_graphdb.search.compiler import working_time
from kplex_graphdb.search.csr import Vertices
from kplex_graphdb.search.level import REPORT, USED
from kplex_graphdb.search.task import Job, Seeds, Task
from kplex_graphdb.solve.crew import SLICE

_MOST_WORDS = 1 << 20  # of groups in one outcome


class Errand(NamedTuple):
    tasks: list[Task]  # taken from the back
    best: int
    seconds: float
    enough: float = math.inf
    used: Vertices = np.empty(0, np.uint32)  # the members of earlier groups


class Outcome(NamedTuple):
    found: list[Vertices]
    left: list[Task]
    bar: int  # no finished task has an unreported group above this
    counters: Counter[str]
    seconds: float


def refusal(name: str, theirs: str | None, ours: str) -> KPlexError:
    has = f"kplex-graphdb {theirs}" if theirs else "no kplex-graphdb"
    return KPlexError(f"The Dask worker {name} has {has}, and this client has {ours}. Install the same version on all.")


@functools.lru_cache(maxsize=2)
def _unpickled(job: bytes) -> Job:
    return pickle.loads(job)


def run_pickled(version: str, job: bytes, errand: bytes) -> bytes:
    """Dask gets plain bytes, so that nothing is unpacked by a worker of another version."""
    if version != kplex_graphdb.__version__:
        from distributed import get_worker

        raise refusal(f"{get_worker().name} at {get_worker().address}", kplex_graphdb.__version__, version)
    return pickle.dumps(run(_unpickled(job), pickle.loads(errand)))


def run(job: Job, errand: Errand) -> Outcome:
    began, role = working_time(), np.zeros_like(job.role)
    role[errand.used] = USED
    worker, tasks = job.worker(job._replace(role=role)), list(errand.tasks)
    best, bar, words, found = errand.best, errand.best, 0, []
    while tasks or worker.busy:
        if not worker.busy:
            worker.start(tasks.pop())
        if len(batch := worker.step(best, SLICE)):
            found.append(batch)
            words += len(batch)
            best = int(batch[0]) if job.on_group == REPORT else best
        if best >= errand.enough:  # this seed may have more groups of the size, so it stays open whole
            tasks.append(Seeds(worker.open_seeds()))
            break
        bar = best
        if working_time() - began > errand.seconds or words > _MOST_WORDS:
            tasks += worker.hand_back()
            break
    counters = Counter({name: int(worker.run[name]) for name in ("branches", "removals", "groups")})
    return Outcome(found, tasks, bar, counters, working_time() - began)


def shares(tasks: list[Task], wanted: int) -> list[list[Task]]:
    """Deal tasks out to this many errands, or to as many as there are pieces."""
    pieces: list[Task] = []
    for task in tasks:
        parts = min(wanted, len(task.seeds))
        pieces += [Seeds(task.seeds[i::parts].copy()) for i in range(parts)] if isinstance(task, Seeds) else [task]
    return [pieces[i::wanted] for i in range(min(wanted, len(pieces)))]
