"""An initial k-club: the largest of the balls around a few central vertices."""

import numpy as np

from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.sparse.bfs import ball

_CENTRES = 24
_PARTNERS = 8


def best_ball(graph: Csr, k: int, offered: Vertices) -> Vertices:
    """The largest ball of radius k // 2 around the last few vertices of `offered`; for odd k, around their edges.

    A ball holds the vertices within that many hops of a centre vertex, or of either end of a centre edge. It is a
    k-club, since any two members are joined through the centre in at most k hops.
    """
    rank = np.zeros(graph.order, np.int64)
    rank[offered] = np.arange(len(offered))
    best = offered[:0]
    for v in offered[-_CENTRES:]:
        neighbours = graph.row(v)
        partners = neighbours[np.argsort(rank[neighbours])[-_PARTNERS:]] if k % 2 else neighbours[:0]
        for centres in [[v, w] for w in partners] or [[v]]:
            best = max(best, ball(graph, np.array(centres, np.uint32), k // 2), key=len)
    return best
