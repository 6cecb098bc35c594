"""Shrinking a graph to the part that can hold a group of a given size."""

from typing import NamedTuple

import numpy as np

from kplex_graphdb.peel import matrices, truss
from kplex_graphdb.search.cotruss import co_prune
from kplex_graphdb.search.csr import Csr, Vertices, induced
from kplex_graphdb.search.degeneracy import degeneracy_order
from kplex_graphdb.search.task import Gaps
from kplex_graphdb.solve.record import Record, Size

# A further GraphBLAS round is run if the last one removed this share of a graph that is still too
# wide for the bit matrix with which numba counts triangles.
_WORTH_A_ROUND = 0.5
_WIDE = 8192


class Part(NamedTuple):
    """A subgraph, and each of its vertices' number in the input."""

    graph: Csr
    ids: Vertices

    @property
    def size(self) -> Size:
        return Size(self.graph.order, self.graph.edges)

    def on(self, vertices: Vertices) -> "Part":
        return Part(induced(self.graph, vertices), self.ids[vertices])

    def in_degeneracy_order(self) -> "Part":
        return self.on(degeneracy_order(self.graph).vertices)


def whole(graph: Csr) -> Part:
    return Part(graph, np.arange(graph.order, dtype=np.uint32))


def peel_in_bulk(part: Part, gaps: Gaps, q: int, record: Record) -> Part:
    """Truss and core rounds in GraphBLAS: one of each, and more while they remove much."""
    with matrices.limited_to(record.question.thread_count):
        B, ids = None, part.ids
        while True:
            with record.stage("truss", "graphblas"):
                B = matrices.to_matrix(part.graph) if B is None else B
                before = B.nvals
                B = truss.truss_round(B, q - gaps.edge, record.out_of_time)
                record.left = Size(B.nrows, B.nvals // 2)
            with record.stage("core", "graphblas"):
                B, kept = truss.core_round(B, q - gaps.degree)
                ids, record.left = ids[kept], Size(B.nrows, B.nvals // 2)
                if B.nrows <= _WIDE or B.nvals >= (1 - _WORTH_A_ROUND) * before:
                    return Part(matrices.to_csr(B), ids)


def peel_to_fixpoint(part: Part, gaps: Gaps, q: int, record: Record) -> Part:
    """Finish both rules in numba. The vertices keep their order."""
    with record.stage("core-truss", "numba"):
        graph, kept = co_prune(part.graph, q - gaps.degree, q - gaps.edge, record.out_of_time)
        part = Part(graph, part.ids[kept])
        record.left = part.size
    return part
