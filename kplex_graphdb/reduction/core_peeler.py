"""Peeling by degrees and triangles, for the hereditary models."""

import numpy as np

from kplex_graphdb.peel import matrices, truss
from kplex_graphdb.search.cotruss import co_prune
from kplex_graphdb.search.csr import Csr, later_degrees
from kplex_graphdb.search.degeneracy import degeneracy_order
from kplex_graphdb.search.grow import GrowingWorker
from kplex_graphdb.search.models import Gaps
from kplex_graphdb.search.task import Job
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peeler import Bounds, Peeler
from kplex_graphdb.solve.record import Record, Size

_ELITE = 32  # one vertex in this many is ordered first,
_ELITE_FROM = 32_768  # in a graph of this many
_DEGREES_SAMPLED = 4096
# A further GraphBLAS round is run if the last one removed this share of a graph that is still too
# wide for the bit matrix with which numba counts triangles.
_WORTH_A_ROUND = 0.5
_WIDE = 8192
_WIDEST_SCATTERED = 1024  # above this many vertices, groups that may be disconnected are grown on lists


class CorePeeler(Peeler):
    def __init__(self, record: Record, gaps: Gaps) -> None:
        super().__init__(record)
        self.gaps = gaps
        self._ordered: Part | None = None  # the last part that was put in degeneracy order

    def first_bounds(self, part: Part, floor: int) -> Part:
        record, graph, gap = self.record, part.graph, self.gaps.degree
        with record.stage("degeneracy", "numba"):
            is_anchor = np.isin(part.ids, record.anchors)
            record.lower_bound_to(max(floor, int(np.diff(graph.start)[is_anchor].min(initial=graph.order)) + gap))
            # The best-connected vertices alone often give a group that rules out most others unread.
            least = max(_high_degree(graph), record.best + 1 - gap)
            while True:
                ordering = degeneracy_order(graph, least)
                offered = ordering.vertices
                if len(record.anchors):
                    offered = offered[np.argsort(is_anchor[offered], kind="stable")]
                record.offer(part.ids[self.method.first_group(graph, record.k, offered)])
                if least <= max(record.best + 1 - gap, 0):
                    break
                least = record.best + 1 - gap
            # A group's first vertex has all its members after it, and is adjacent to all but `gap`.
            bounds = np.minimum(ordering.later.astype(np.int64) + gap, np.arange(len(offered), 0, -1))
            record.lower_bound_to(max(floor, int(bounds.max(initial=0))))
            self._ordered = part.on(offered[:0] if record.proved else ordering.core(record.best + 1 - gap))
            record.left = self._ordered.size
        return self._ordered

    def trim(self, part: Part, q: int) -> Part:
        """The core, in degeneracy order. Where the part is in that order already, the core is its tail."""
        degree = q - self.gaps.degree
        if part is not self._ordered:
            self._ordered = part.on(degeneracy_order(part.graph, degree).core(degree))
        elif start := int(np.append(later_degrees(part.graph) >= degree, True).argmax()):
            self._ordered = part.on(np.arange(start, part.graph.order))
        return self._ordered

    def peel(self, part: Part, q: int) -> Part:
        record, degree, shared = self.record, q - self.gaps.degree, q - self.gaps.edge
        part = self._in_bulk(part, degree, shared)
        with record.stage("core-truss", "numba"):
            graph, kept = co_prune(part.graph, degree, shared, record.out_of_time)
            part = Part(graph, part.ids[kept])
            record.left = part.size
        return part

    def _in_bulk(self, part: Part, degree: int, shared: int) -> Part:
        """Truss and core rounds in GraphBLAS: one of each, and more while they remove much."""
        record, B, ids = self.record, None, part.ids
        if not len(ids):
            return part
        with matrices.limited_to(record.question.thread_count):
            while True:
                with record.stage("truss", "graphblas"):
                    B = matrices.to_matrix(part.graph) if B is None else B
                    before = B.nvals
                    B = truss.truss_round(B, shared, record.out_of_time)
                    record.left = Size(B.nrows, B.nvals // 2)
                with record.stage("core", "graphblas"):
                    B, kept = truss.core_round(B, degree)
                    ids, record.left = ids[kept], Size(B.nrows, B.nvals // 2)
                    if B.nrows <= _WIDE or B.nvals >= (1 - _WORTH_A_ROUND) * before:
                        return Part(matrices.to_csr(B), ids)

    def in_search_order(self, part: Part) -> tuple[Part, Bounds]:
        if part is not self._ordered:
            part = part.on(degeneracy_order(part.graph).vertices)
        part = part.ending_with(self.record.anchors)
        return part, self._capped(later_degrees(part.graph).astype(np.int64) + self.gaps.degree)

    def job(self, part: Part, q: int) -> Job:
        job = super().job(part, q)
        if q <= self.gaps.pair and part.graph.order > _WIDEST_SCATTERED and self.method.grow:
            return job._replace(search=self.method.grow, worker=GrowingWorker)
        return job


def _high_degree(graph: Csr) -> int:
    """A degree that only one vertex in `_ELITE` reaches; zero in a small graph."""
    if graph.order < _ELITE_FROM:
        return 0
    return int(np.quantile(graph.degrees[:: max(graph.order // _DEGREES_SAMPLED, 1)], 1 - 1 / _ELITE))
