"""Quick k-defective cliques: one from the degeneracy order, and the moves of the tabu search."""

import numpy as np

from kplex_graphdb.search.climb import climber
from kplex_graphdb.search.compiler import inline, kernel
from kplex_graphdb.search.csr import Csr, Numbers, Vertices, adjacent
from kplex_graphdb.search.level import Level
from kplex_graphdb.search.models.defective.rules import missing_edges
from kplex_graphdb.search.vector import Bits, Counts, peaks, smallest


def greedy(graph: Csr, k: int, offered: Vertices) -> Vertices:
    """Take each vertex in turn, from the back, if the budget pays for it."""
    members = np.empty(len(offered), np.uint32)
    return members[: _take(graph, k, offered, members, np.zeros(graph.order, np.int32))]


@kernel
def _take(graph: Csr, budget: int, offered: Vertices, members: Vertices, inside: Numbers) -> int:
    size = 0
    for i in range(len(offered) - 1, -1, -1):
        v = offered[i]
        if size - inside[v] <= budget:
            budget -= size - inside[v]
            members[size] = v
            size += 1
            for w in adjacent(graph, v):
                inside[w] += 1
    return size


@inline
def _is_defective_clique(k: int, H: Bits, absent: Counts) -> bool:
    return missing_edges(H, absent) <= k


@inline
def _miss_most(g: Level, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    return peaks(absent, movable)


@inline
def _miss_least(g: Level, k: int, H: Bits, absent: Counts, movable: Bits) -> Bits:
    return (absent <= smallest(absent, movable)) & movable


climb = climber(__name__, _is_defective_clique, _miss_most, _miss_least)
