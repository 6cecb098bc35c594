"""Reading a series of batches over two connections, so that the server works on one while the other is decoded."""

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
_PATIENCE_SECONDS = 5
_PATIENCE_IN_BATCHES = 4  # beyond that, in the time of the slowest so far


def overlapping(read: Callable[[Given], Read], batches: Iterable[Given]) -> Iterator[tuple[Given, Read]]:
    """Each batch with what was read for it, in their order.

    A firewall may have dropped an idle connection without a word. So a batch that is overdue is read again. Its first
    thread is left to wait, which keeps that connection out of the pool.
    """
    waiting, slowest, at_once = iter(batches), 0.0, _AT_ONCE
    running = deque[tuple[Given, Future[Read]]]()

    def fill() -> None:
        more = itertools.islice(waiting, max(at_once - len(running), 0))
        running.extend([(given, in_background(partial(read, given))) for given in more])

    fill()
    while running:
        (given, future), began = running.popleft(), time.monotonic()
        if not wait([future], _PATIENCE_SECONDS + _PATIENCE_IN_BATCHES * slowest).done:
            found = read(given)
        elif isinstance(getattr(future.exception(), "__cause__", None), ConnectionAcquisitionTimeoutError):
            wait([other for _, other in running])  # the caller's pool has room for only one
            found, at_once = read(given), 1
        else:
            found = future.result()
        slowest = max(slowest, time.monotonic() - began)
        fill()
        yield given, found
