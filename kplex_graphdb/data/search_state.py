"""The running record of one question: what is found and proved so far, and what it cost."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from kplex_graphdb import progress
from kplex_graphdb.graph import Graph
from kplex_graphdb.question import Question
from kplex_graphdb.result import Stage
from kplex_graphdb.search.compiler import working_time
from kplex_graphdb.search.csr import Vertices


class Size(NamedTuple):
    nodes: int
    edges: int


class Record:
    """Another thread may read it at any time: `group`, `bound` and `later_groups` are always valid."""

    def __init__(self, question: Question, graph: Graph, anchors: Sequence[int] = ()) -> None:
        self.question = question
        self.k = min(question.k, graph.node_count**2 + 1)  # any larger k allows everything too
        self.anchors: Vertices = np.array(anchors, np.uint32)
        self.group: list[int] = []
        self.bound = graph.node_count  # no group that is wanted is larger
        self.later_groups: list[list[int]] = []  # each is proved the largest in its turn
        self.left = Size(graph.node_count, graph.edge_count)  # of the graph that is still being worked on
        self.stages: list[Stage] = []
        self.branches = 0
        self.removals = 0
        self.start_clock()

    def start_clock(self) -> None:
        limit = self.question.time_limit
        self._deadline = working_time() + (math.inf if limit is None else limit)

    @property
    def best(self) -> int:
        """Only a group larger than this is of use."""
        return max(len(self.group), self.question.least_size - 1)

    @property
    def proved(self) -> bool:
        return self.bound <= self.best

    def offer(self, group: Vertices) -> None:
        if len(group) > self.best and np.isin(self.anchors, group).all():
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
        try:
            yield
        finally:
            self.stages.append(Stage(name, engine, round(working_time() - began, 6), *self.left))

    def show(self, name: str, done: float = 0, total: float | None = None, detail: str = "") -> None:
        if self.later_groups:
            detail = f"{1 + len(self.later_groups):,} groups, the last of {len(self.later_groups[-1])}"
        elif self.question.mode == "find":
            detail = f"best {len(self.group)}, bound {self.bound:,}"
        progress.listener().step(name, done, total, detail)
