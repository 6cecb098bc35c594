"""Grows disjoint cores greedily, each within one part of a partition.

A core is a k-plex in which no member misses more than half of the members, so it is connected. Cores are not proved
to be the largest.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.arrays import distinct
from kplex_graphdb.data.csr import Csr, Int32Array, Vertices
from kplex_graphdb.search.communities.weighted_graph import Weights
from kplex_graphdb.sparse.csr import adjacent
from kplex_graphdb.support.threads import map_on_threads

NO_CORE = -1
_TRIES = 4  # the most groups that a vertex is tried in. This keeps the work linear in the edges, even with hubs
_SEEDS_AT_ONCE = 4096


class TriangleGraph(NamedTuple):
    edges: Csr  # only those within a part
    triangles: Weights  # for each entry of `edges.neighbours`, how many triangles that edge is in


class Cores(NamedTuple):
    core: Int32Array  # for each vertex, its core (identified by one member's number), or NO_CORE
    part: Int32Array  # for each vertex, its part
    wanted: Int32Array  # for each part, how many more cores it may get


class _Growth(NamedTuple):
    """The state of the group that is being grown. Its counts and roles are zero between groups, except for `tries`."""

    members: Vertices
    candidates: Vertices
    inside: Int32Array  # for each vertex, how many members it is adjacent to,
    at_full: Int32Array  # and how many of those members are full: they have no slack left
    triangles: NDArray[np.int64]  # for each vertex, the triangle counts of its edges to the members, added up
    role: Int32Array
    tries: Int32Array


_MEMBER, _FULL = 1, 2


def grow_cores(
    graph: TriangleGraph, cores: Cores, seeds: Vertices, k: int, least: int, stop: Callable[[], bool], threads: int
) -> None:
    """Try to grow a core of at least `least` vertices from each seed, into `cores`.

    The seeds must be grouped by part. No edge joins two parts, so threads that take whole parts share no vertex.
    """
    n, parts = len(cores.core), cores.part[seeds]
    counts, triangles = np.zeros((4, n), np.int32), np.zeros(n, np.int64)

    def grow(some: Vertices) -> None:
        lists = np.empty((2, n), np.uint32)
        growth = _Growth(lists[0], lists[1], counts[0], counts[1], triangles, counts[2], counts[3])
        for at in range(0, len(some), _SEEDS_AT_ONCE):
            if stop():
                return
            _grow_all(graph, cores, growth, some[at : at + _SEEDS_AT_ONCE], k, least)

    borders = distinct(parts.searchsorted(parts[:: max(len(seeds) // threads, _SEEDS_AT_ONCE)]))
    map_on_threads(grow, np.split(seeds, borders[1:]), threads)


@inline
def _is_free(cores: Cores, growth: _Growth, v: int) -> bool:
    return cores.core[v] == NO_CORE and growth.tries[v] < _TRIES


@inline
def _add(graph: TriangleGraph, cores: Cores, growth: _Growth, v: int, size: int, candidates: int, k: int) -> int:
    """Add v to a group of `size` members. Returns the new number of candidates."""
    growth.members[size], growth.role[v] = v, _MEMBER
    for arc in range(graph.edges.start[v], graph.edges.start[v + 1]):
        w = graph.edges.neighbours[arc]
        # Only neighbours of the first k members become candidates: a vertex that misses all k can never join.
        if growth.inside[w] == 0 and size < k and not growth.role[w] and _is_free(cores, growth, w):
            growth.candidates[candidates] = w
            candidates += 1
        growth.inside[w] += 1
        growth.triangles[w] += np.int64(graph.triangles[arc])
    return candidates


@inline
def _mark_full(graph: TriangleGraph, growth: _Growth, size: int, k: int) -> tuple[int, int]:
    """Mark the members that have no slack left. Returns their number, and the most vertices that any member misses."""
    full = most = 0
    for u in span(growth.members, 0, size):
        most = max(most, size - growth.inside[u])
        if size - growth.inside[u] == k:
            full += 1
            if growth.role[u] != _FULL:
                growth.role[u] = _FULL
                for w in adjacent(graph.edges, u):
                    growth.at_full[w] += 1
    return full, most


@inline
def _best_to_front(growth: _Growth, candidates: int, size: int, full: int, k: int) -> int:
    """Keep the candidates that can still join, and return their number.

    The one with the most neighbours among the members is moved to the front. In a tie, the one whose edges to them
    are in more triangles wins: it is deeper in the dense part, so it leaves more candidates.
    """
    kept, queue, inside, triangles = 0, growth.candidates, growth.inside, growth.triangles
    for at in range(candidates):
        v = queue[at]
        if not growth.role[v] and size - inside[v] < k and growth.at_full[v] == full:
            queue[kept] = v
            best = queue[0]
            if inside[v] > inside[best] or (inside[v] == inside[best] and triangles[v] > triangles[best]):
                queue[0], queue[kept] = v, best
            kept += 1
    return kept


@kernel
def _grow_all(graph: TriangleGraph, cores: Cores, growth: _Growth, seeds: Vertices, k: int, least: int) -> None:
    for seed in seeds:
        part = cores.part[seed]
        if cores.wanted[part] == 0 or not _is_free(cores, growth, seed):
            continue
        growth.candidates[0], candidates, size, core_size = seed, 1, 0, 0
        while candidates:
            candidates = _add(graph, cores, growth, growth.candidates[0], size, candidates, k)
            size += 1
            full, most_missed = _mark_full(graph, growth, size, k)
            if 2 * most_missed <= size and size >= least:
                core_size = size
            candidates = _best_to_front(growth, candidates, size, full, k)
        cores.wanted[part] -= core_size > 0
        for at in range(size):
            v = growth.members[at]
            cores.core[v], growth.role[v] = seed if at < core_size else NO_CORE, 0
            growth.tries[v] += 1
            for w in adjacent(graph.edges, v):
                growth.inside[w], growth.at_full[w], growth.triangles[w] = 0, 0, 0
