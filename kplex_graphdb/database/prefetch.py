"""Reading batches over two connections, so that the server computes one batch while the client decodes another."""

import itertools
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from functools import partial
from typing import TypeVar

from neo4j.exceptions import ConnectionAcquisitionTimeoutError

from kplex_graphdb.support.background import in_background

Given = TypeVar("Given")
Read = TypeVar("Read")

_AT_ONCE = 2
_OVERDUE_SECONDS = 5
_OVERDUE_BATCHES = 4  # a batch is overdue after _OVERDUE_SECONDS plus this many times the slowest batch so far


def prefetched(read: Callable[[Given], Read], batches: Iterable[Given]) -> Iterator[tuple[Given, Read]]:
    """Yield `(batch, read(batch))` for each batch in order, with up to two reads running at once.

    A firewall may silently drop an idle connection, so an overdue batch is read again. The thread of the first attempt
    stays blocked, which keeps the dead connection out of the pool.
    """
    waiting, slowest, at_once = iter(batches), 0.0, _AT_ONCE
    running = deque[tuple[Given, Future[Read]]]()

    def fill() -> None:
        more = itertools.islice(waiting, max(at_once - len(running), 0))
        running.extend([(given, in_background(partial(read, given))) for given in more])

    fill()
    while running:
        (given, future), began = running.popleft(), time.monotonic()
        if not wait([future], _OVERDUE_SECONDS + _OVERDUE_BATCHES * slowest).done:
            again = in_background(partial(read, given))
            future = future if _got_no_connection(again) else again  # the first attempt may hold the only connection
        if _got_no_connection(future):
            wait([other for _, other in running])  # the caller's pool has only one free connection
            found, at_once = read(given), 1
        else:
            found = future.result()
        slowest = max(slowest, time.monotonic() - began)
        fill()
        yield given, found


def _got_no_connection(attempt: Future[Read]) -> bool:
    """Wait for the attempt, and say whether it failed because the pool had no free connection."""
    return isinstance(getattr(attempt.exception(), "__cause__", None), ConnectionAcquisitionTimeoutError)
