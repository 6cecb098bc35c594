"""The running record of one question: what is found and proved so far, and what it cost."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from kplex_graphdb import progress
from kplex_graphdb.question import Question
from kplex_graphdb.result import Stage
from kplex_graphdb.search.compiler import working_time
from kplex_graphdb.search.csr import Vertices


class Size(NamedTuple):
    nodes: int
    edges: int


class Record:
    """Another thread may read it at any time: `group` and `bound` are always valid."""

    def __init__(self, question: Question, size: Size) -> None:
        self.question = question
        self.group: list[int] = []
        self.bound = size.nodes  # no group that is wanted is larger
        self.left = size  # of the graph that is still being worked on
        self.stages: list[Stage] = []
        self.branches = 0
        self.removals = 0
        self._deadline = working_time() + (math.inf if question.time_limit is None else question.time_limit)

    @property
    def best(self) -> int:
        """Only a group larger than this is of use."""
        return max(len(self.group), (self.question.min_size or 1) - 1)

    @property
    def proved(self) -> bool:
        return self.bound <= self.best

    def offer(self, group: Vertices) -> None:
        if len(group) > self.best:
            self.group = group.tolist()

    def lower_bound_to(self, size: int) -> None:
        """Note that a group larger than the best has at most this size."""
        self.bound = min(self.bound, max(size, self.best))

    def out_of_time(self) -> bool:
        return working_time() >= self._deadline

    def cancel(self) -> None:
        self._deadline = -math.inf

    @contextmanager
    def stage(self, name: str, engine: str) -> Iterator[None]:
        """Time a stage, which sets `left` if it shrinks the graph."""
        self.show(name)
        began = working_time()
        yield
        self.stages.append(Stage(name, engine, round(working_time() - began, 6), *self.left))

    def show(self, name: str, done: float = 0, total: float | None = None) -> None:
        progress.listener().step(name, done, total, f"best {len(self.group)}, bound {self.bound:,}")
