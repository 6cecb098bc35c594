"""An initial k-plex, built greedily from the dense end of the degeneracy order."""

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.sparse.csr import adjacent, induced, later_degrees


def greedy_plex(graph: Csr, k: int, offered: Vertices) -> Vertices:
    """kPEX's Degen: go through `offered` from last to first, and add each vertex that keeps the set a k-plex."""
    members = np.empty(len(offered), np.uint32)
    counts = np.zeros((3, graph.order), np.int32)
    return members[: _take(graph, k, offered, members, counts[0], counts[1], counts[2])]


def plex_tail(graph: Csr, k: int, ordered: Vertices) -> Vertices:
    """kPlex-Degen: remove vertices in degeneracy order (least degree first) until the remaining ones are a k-plex."""
    later = later_degrees(induced(graph, ordered)).astype(np.int64)
    return ordered[np.append(later + k >= np.arange(len(ordered), 0, -1), True).argmax() :]


@inline
def _increment_neighbours(graph: Csr, v: int, counts: Int32Array) -> None:
    for w in adjacent(graph, v):
        counts[w] += 1


@kernel
def _take(
    graph: Csr,
    k: int,
    offered: Vertices,
    members: Vertices,
    inside: Int32Array,
    is_full: Int32Array,
    at_full: Int32Array,
) -> int:
    """Fill `members` greedily, and return their number.

    `inside` counts each vertex's neighbours among the members, and `at_full` among the members with no slack.
    """
    size = full = 0
    for i in range(len(offered) - 1, -1, -1):
        v = offered[i]
        if size - inside[v] >= k or at_full[v] < full:
            continue
        members[size] = v
        size += 1
        _increment_neighbours(graph, v, inside)
        for u in span(members, 0, size if size >= k else 0):
            if size - inside[u] == k and not is_full[u]:
                is_full[u] = 1
                full += 1
                _increment_neighbours(graph, u, at_full)
    return size
