"""A subgraph that remembers where in the input it came from."""

import functools
from typing import NamedTuple

import numpy as np

from kplex_graphdb.graph import Graph
from kplex_graphdb.search.csr import Csr, Vertices, induced
from kplex_graphdb.search.hops import ball
from kplex_graphdb.solve.record import Size


class Part(NamedTuple):
    graph: Csr
    ids: Vertices  # each vertex's position in the input

    @classmethod
    def whole(cls, graph: Graph) -> "Part":
        return cls(Csr(graph._start, graph._neighbours), np.arange(graph.node_count, dtype=np.uint32))

    @property
    def size(self) -> Size:
        return Size(self.graph.order, self.graph.edges)

    def on(self, vertices: np.ndarray) -> "Part":
        """The subgraph on these vertices, numbered in this order."""
        return Part(induced(self.graph, vertices.astype(np.uint32, copy=False)), self.ids[vertices])

    def near(self, anchors: Vertices, hops: int) -> "Part":
        """The anchors, and what is within so many hops of every one of them."""
        if not len(anchors):
            return self
        centres = np.flatnonzero(np.isin(self.ids, anchors)).astype(np.uint32)
        balls = (ball(self.graph, centre, hops) for centre in centres[:, None])
        return self.on(np.union1d(functools.reduce(np.intersect1d, balls), centres))

    def ending_with(self, anchors: Vertices) -> "Part":
        """The same order, with the anchors moved to the end. If one is not there, nothing is left."""
        if not len(anchors):
            return self
        is_anchor = np.isin(self.ids, anchors)
        return self.on(np.argsort(is_anchor, kind="stable")[: None if is_anchor.sum() == len(anchors) else 0])
