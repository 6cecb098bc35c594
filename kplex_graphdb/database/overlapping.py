"""Reading a series of batches over two connections, so that the server works on one while the other is decoded."""

import itertools
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import wait
from functools import partial
from typing import TypeVar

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
    waiting, slowest = iter(batches), 0.0
    running = deque((given, in_background(partial(read, given))) for given in itertools.islice(waiting, _AT_ONCE))
    while running:
        (given, future), began = running.popleft(), time.monotonic()
        is_done = wait([future], _PATIENCE_SECONDS + _PATIENCE_IN_BATCHES * slowest).done
        found = future.result() if is_done else read(given)
        slowest = max(slowest, time.monotonic() - began)
        running += ((given, in_background(partial(read, given))) for given in itertools.islice(waiting, 1))
        yield given, found
