"""Running a job on a Dask cluster. Dask places the batches, moves the data, and runs again what is lost."""

import math
import pickle
import time
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.errors import InputError, KPlexError
from kplex_graphdb.parallel.cluster_batch import Batch, BatchResult, refusal, run_pickled, shares
from kplex_graphdb.parallel.executor import Executor
from kplex_graphdb.search.engine.task import Job, Seeds, Task
from kplex_graphdb.support import progress
from kplex_graphdb.support.version import VERSION

# A batch hears of a better group only when it starts, so this is how stale its bound can be.
BATCH_SECONDS = 0.5
SHORT_BATCH_SECONDS = 0.05  # while cores are idle, batches come back sooner, to be shared out
_BATCHES_PER_THREAD = 1.5
_MANY_BATCHES = 8  # about as many as a scheduler can turn over in that time
_FAN_OUT = 4  # most open branches are tiny, so more batches than this from one would not pay their way
_CONNECT_SECONDS = 10
_WIND_DOWN_SECONDS = 5
_POLL_SECONDS = 0.003


@contextmanager
def client_for(scheduler: Any) -> Iterator[Any]:
    """A client whose workers all have this version. The caller's own is left open."""
    try:
        from distributed import Client
    except ImportError:
        raise KPlexError("--scheduler needs Dask. Install this package with its extra: kplex-graphdb[dask].") from None
    if not isinstance(scheduler, str | Client) or not scheduler:
        raise InputError(f"The scheduler must be an address or a distributed.Client, not {scheduler!r}.")
    client: Any = scheduler
    try:
        try:
            if isinstance(scheduler, str):
                client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
            workers = client.get_versions(packages=["kplex_graphdb"])["workers"]
        except (ValueError, TypeError) as error:
            raise InputError(f"{scheduler!r} is no scheduler's address, such as tcp://host:8786: {error}") from None
        except (OSError, RuntimeError):
            raise KPlexError(
                f"No answer from the Dask scheduler {scheduler}. Check the address, and that it runs."
            ) from None
        for address, versions in workers.items():
            if (theirs := versions["packages"].get("kplex_graphdb")) != VERSION:
                name = client.scheduler_info(n_workers=-1)["workers"].get(address, {}).get("name", "")
                raise refusal(f"{name} at {address}", theirs, VERSION)
        yield client
    finally:
        if client is not scheduler:
            client.close()


class ClusterExecutor(Executor):
    """Every open seed is in `_waiting` or in `_running` until a batch's result accounts for it."""

    def __init__(self, job: Job, client: Any, on_loss: Callable[[], None]) -> None:
        super().__init__(job)
        self._client, self._on_loss = client, on_loss
        self._sent_job: Any = None
        self._waiting: deque[list[Task]] = deque()
        self._running: dict[Any, list[Task]] = {}
        self._counters: Counter[str] = Counter()
        self._slots, self._counted_at = 1, -math.inf

    def search(self, seeds: Vertices, best: int, enough: float = math.inf) -> Generator[None, None, None]:
        from distributed import as_completed

        self._waiting, self._running = deque([[Seeds(seeds)]] if len(seeds) else []), {}
        self.best = self.searched_above = best
        arrivals = as_completed(with_results=True, raise_errors=False, loop=self._client.loop)
        try:
            while (self._waiting or self._running) and self.best < enough:
                self._send(arrivals, enough)
                self._receive(arrivals)
                yield
        except _Lost as loss:
            progress.listener().note(f"The Dask cluster was lost ({loss}), so the search ends here.")
            self._on_loss()
        finally:
            self._wind_down(arrivals)

    def open_seeds(self) -> Vertices:
        bundles = [*self._waiting, *self._running.values()]
        return np.concatenate([np.empty(0, np.uint32), *(task.seeds for tasks in bundles for task in tasks)])

    def total(self, counter: str) -> int:
        return self._counters[counter]

    def _count_slots(self) -> None:
        """Workers come and go."""
        if time.monotonic() - self._counted_at > 1:
            with suppress(TimeoutError):
                threads = sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=2).values())
                self._slots, self._counted_at = math.ceil(_BATCHES_PER_THREAD * max(threads, 1)), time.monotonic()
                if not threads:
                    progress.listener().note("The Dask cluster has no workers. Waiting for one.")

    def _send(self, arrivals: Any, enough: float) -> None:
        with self._watching():
            self._count_slots()
            free = self._slots - len(self._running)
            if 0 < len(self._waiting) < free:
                wanted = min(free, _FAN_OUT * len(self._waiting))
                self._waiting = deque(shares([task for tasks in self._waiting for task in tasks], wanted))
            # Short batches fill idle cores sooner, but many of them would swamp the scheduler.
            crowding = max(1, (len(self._waiting) + len(self._running)) / _MANY_BATCHES)
            seconds = min(crowding * SHORT_BATCH_SECONDS, BATCH_SECONDS) if len(self._waiting) < free else BATCH_SECONDS
            if self._sent_job is None and self._waiting:
                with warnings.catch_warnings(action="ignore"):  # of its size; scattered data could be lost for good
                    self._sent_job = self._client.submit(bytes, pickle.dumps(self._job), pure=False)
            while self._waiting and len(self._running) < self._slots:
                used = np.flatnonzero(self._job.role).astype(np.uint32)
                batch = pickle.dumps(Batch(self._waiting[0], self.best, seconds, enough, used))
                future = self._client.submit(run_pickled, VERSION, self._sent_job, batch, pure=False)
                self._running[future] = self._waiting.popleft()
                arrivals.add(future)

    def _receive(self, arrivals: Any) -> None:
        if not arrivals.has_ready():
            time.sleep(_POLL_SECONDS)
            return
        for future, returned in arrivals.next_batch(block=False):
            if not isinstance(returned, bytes):
                failure = returned[1] if isinstance(returned, tuple) else returned
                raise failure if isinstance(failure, KPlexError) else _Lost(type(failure).__name__)
            result: BatchResult = pickle.loads(returned)
            del self._running[future]
            self._waiting += [result.left] if result.left else []
            self._counters += result.counters
            self.searched_above = max(self.searched_above, result.searched_above)
            for groups in result.found:
                self._keep(groups)

    def _wind_down(self, arrivals: Any) -> None:
        """Let the running batches end, which they soon do, and withdraw any that have not."""
        deadline = time.monotonic() + _WIND_DOWN_SECONDS
        with suppress(_Lost, KPlexError), self._watching():
            while self._running and time.monotonic() < deadline and self._client.status == "running":
                self._receive(arrivals)
        for future in self._running:
            future.release()

    @contextmanager
    def _watching(self) -> Iterator[None]:
        """A broken client raises errors of many kinds."""
        try:
            if self._client.status != "running":
                raise _Lost("the scheduler is gone")
            yield
        except Exception as error:
            if isinstance(error, OSError) or self._client.status != "running":
                raise _Lost("the scheduler is gone") from error
            raise


class _Lost(Exception):
    pass
