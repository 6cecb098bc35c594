"""Peeling by reach, for models whose members lie within k hops: G_NP (Li et al., Computer Science and
Application 15(9), 2025). A member of a group of q has q vertices within k hops, itself counted.
"""

import numpy as np

from kplex_graphdb.peel import hops, matrices
from kplex_graphdb.solve.part import Part
from kplex_graphdb.solve.peeler import Bounds, Peeler
from kplex_graphdb.solve.record import Record, Size


class ReachPeeler(Peeler):
    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._hops = record.question.definition.hops(record.k)
        self._counts = np.zeros(0, np.int64)  # for the part that `peel` returned last

    def _estimates(self, part: Part, distance: int) -> Bounds:
        with matrices.limited_to(self.record.question.thread_count):
            return hops.estimate_counts(matrices.to_matrix(part.graph), distance)

    def first_bounds(self, part: Part, floor: int) -> Part:
        record = self.record
        with record.stage("heuristic", "numba"):
            promise = (
                np.diff(part.graph.start),
                self._estimates(part, self._hops // 2),
                np.isin(part.ids, record.anchors),
            )
            offered = np.lexsort(promise).astype(np.uint32)
            record.offer(part.ids[self.method.first_group(part.graph, record.k, offered)])
            record.lower_bound_to(max(floor, int(self._estimates(part, self._hops).max(initial=0))))
            record.left = part.size
        return part

    def trim(self, part: Part, q: int) -> Part:
        return part.on(np.flatnonzero(self._estimates(part, self._hops) >= q))

    def peel(self, part: Part, q: int) -> Part:
        """Drop the vertices that reach too few, and count again only near those."""
        record, ids, stop = self.record, part.ids, self.record.out_of_time
        with record.stage("reach", "graphblas"), matrices.limited_to(record.question.thread_count):
            B = matrices.to_matrix(part.graph)
            counts, stale = hops.estimate_counts(B, self._hops), np.ones(len(ids), bool)
            while True:
                hops.recount(B, self._hops, np.flatnonzero(stale & (counts >= q)), counts, stop)
                kept = np.flatnonzero(counts >= q)
                if len(kept) == len(ids) or stop():
                    break
                stale[:] = False
                stale[hops.near(B, self._hops, np.flatnonzero(counts < q), stop)] = True
                B, ids, stale = matrices.submatrix(B, kept), ids[kept], stale[kept]
                counts = np.minimum(counts[kept], len(kept))
            self._counts, record.left = counts, Size(B.nrows, B.nvals // 2)
            return Part(matrices.to_csr(B), ids)

    def in_search_order(self, part: Part) -> tuple[Part, Bounds]:
        """Those that reach the fewest first, so that they are gone from the others' subproblems."""
        order = np.lexsort((self._counts, np.isin(part.ids, self.record.anchors)))
        if not np.isin(self.record.anchors, part.ids).all():
            order = order[:0]
        return part.on(order), self._capped(self._counts[order])
