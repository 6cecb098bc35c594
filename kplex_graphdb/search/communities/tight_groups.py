"""Finds the small groups that are communities at any scale: most pairs are linked, and few links leave.

No one resolution suits both such groups and far larger communities, since modularity then merges the small ones.
"""

import numpy as np

from kplex_graphdb.compiler.jit import kernel
from kplex_graphdb.data.csr import Csr, Int32Array
from kplex_graphdb.search.communities.weighted_graph import WeightedGraph, Weights, inner_edges, sums
from kplex_graphdb.sparse.components import components

_MAX_CONDUCTANCE = 1 / 3  # so twice as much of the weight stays inside as leaves


def with_tight_groups_apart(graph: WeightedGraph, triangles: Weights, label: Int32Array) -> Int32Array:
    """Give a label of its own to each tight group that is at most half of its community.

    As in SCAN (Xu et al., 2007), a candidate is connected by edges whose ends share many neighbours: over a third.
    """
    n = len(label)
    close = Csr(np.zeros(n + 1, np.int64), np.empty(len(triangles), np.uint32))
    _keep_close(graph.edges, triangles, close)
    group = components(close, label)
    sizes = np.bincount(group)[group]
    is_candidate = (sizes >= 3) & (2 * sizes <= np.bincount(label)[label])
    edges, weights = inner_edges(graph.edges, graph.weights, np.where(is_candidate, group, -1))
    inner = np.bincount(np.repeat(group, edges.degrees), weights, group.max() + 1)
    is_dense = 2 * np.bincount(group, edges.degrees)[group] > sizes * (sizes - 1)
    is_separate = (inner >= (1 - _MAX_CONDUCTANCE) * sums(group, graph.volume))[group]
    return np.where(is_candidate & is_dense & is_separate, -1 - group, label)


@kernel
def _keep_close(edges: Csr, triangles: Weights, close: Csr) -> None:
    end = 0
    for v in range(len(edges.start) - 1):
        for arc in range(edges.start[v], edges.start[v + 1]):
            w, thrice = edges.neighbours[arc], 3 * (triangles[arc] + 1)
            if thrice > edges.start[v + 1] - edges.start[v] and thrice > edges.start[w + 1] - edges.start[w]:
                close.neighbours[end] = w
                end += 1
        close.start[v + 1] = end
