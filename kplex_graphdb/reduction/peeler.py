"""What the pipeline needs from a way of peeling."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.search.models import Gaps
from kplex_graphdb.search.task import Job
from kplex_graphdb.search.worker import MatrixWorker
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.record import Record

Bounds = NDArray[np.int64]


class Peeler(ABC):
    """Shrinks parts for one question. Each step keeps all groups of q members or more, with their edges."""

    gaps = Gaps(0, 0, 0)

    def __init__(self, record: Record) -> None:
        self.record, question = record, record.question
        self.method = question.definition.method(str(question.algorithm))

    @abstractmethod
    def first_bounds(self, part: Part, floor: int) -> Part:
        """Give the record a quick group and a bound of at least `floor`. Returns what could beat the group."""

    @abstractmethod
    def trim(self, part: Part, q: int) -> Part:
        """A cheap first cut, which leaves the part ready for `peel`."""

    @abstractmethod
    def peel(self, part: Part, q: int) -> Part:
        """Apply the model's rules until they remove nothing more, or the time is up."""

    @abstractmethod
    def in_search_order(self, part: Part) -> tuple[Part, Bounds]:
        """The part with the anchors last, and for each seed a bound on the groups that start with it."""

    def job(self, part: Part, q: int) -> Job:
        """The search of a part that is in search order, for groups of q members or more."""
        record, role = self.record, np.zeros(part.graph.order, np.uint8)
        method, anchors = self.method, len(record.anchors)
        job = Job(part.graph, record.k, self.gaps, method.gather, method.search, role, MatrixWorker, anchors)
        return job._replace(variant=method.variant)

    def _capped(self, bounds: NDArray[np.integer]) -> Bounds:
        """A group has only vertices from its seed on, and an anchor is no seed."""
        capped = np.minimum(bounds, np.arange(len(bounds), 0, -1))
        capped[max(len(capped) - len(self.record.anchors), 0) :] = 0
        return capped
