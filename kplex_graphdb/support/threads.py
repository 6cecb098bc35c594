"""Runs independent pieces of work side by side. It helps where they spend their time in kernels or in NumPy."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from kplex_graphdb.support.background import in_background

A = TypeVar("A")
T = TypeVar("T")


def map_on_threads(work: Callable[[A], T], items: Sequence[A], threads: int) -> list[T]:
    """The results, in the order of `items`. After an error or Ctrl-C, no further item is begun."""
    waiting, results = list(enumerate(items))[::-1], {}

    def take_turns() -> None:
        try:
            while True:
                try:
                    at, item = waiting.pop()
                except IndexError:
                    return
                results[at] = work(item)
        finally:
            waiting.clear()

    helpers = [in_background(take_turns) for _ in range(min(threads, len(items)) - 1)]
    take_turns()
    for helper in helpers:
        helper.result()
    return [results[at] for at in range(len(items))]
