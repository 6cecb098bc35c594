"""Heuristics for k-defective cliques: a greedy pass over the degeneracy order, and the moves of the tabu search."""

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import Bits, Counts, peaks, smallest
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.search.defective.rules import missing_edges
from kplex_graphdb.search.engine.workspace import Workspace
from kplex_graphdb.search.heuristics.tabu import make_tabu_search
from kplex_graphdb.sparse.csr import adjacent


def greedy(graph: Csr, k: int, offered: Vertices) -> Vertices:
    """Go through `offered` from last to first, and add each vertex that leaves at most k edges missing."""
    members = np.empty(len(offered), np.uint32)
    return members[: _take(graph, k, offered, members, np.zeros(graph.order, np.int32))]


@kernel
def _take(graph: Csr, slack: int, offered: Vertices, members: Vertices, inside: Int32Array) -> int:
    size = 0
    for i in range(len(offered) - 1, -1, -1):
        v = offered[i]
        if size - inside[v] <= slack:
            slack -= size - inside[v]
            members[size] = v
            size += 1
            for w in adjacent(graph, v):
                inside[w] += 1
    return size


@inline
def _is_defective_clique(k: int, H: Bits, absent: Counts) -> bool:
    return missing_edges(H, absent) <= k


@inline
def _miss_most(g: Workspace, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    return peaks(absent, movable)


@inline
def _miss_least(g: Workspace, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    return (absent <= smallest(absent, movable)) & movable


tabu_search = make_tabu_search(__name__, _is_defective_clique, _miss_most, _miss_least)
