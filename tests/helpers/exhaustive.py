"""Slow, obvious answers to compare with. A graph is a list of sets of neighbours."""

import itertools
import random

import numpy as np

import kplex_graphdb as kp
from kplex_graphdb.data.csr import Csr


def random_graph(rng: random.Random, n: int, density: float | None = None) -> list[set[int]]:
    density = rng.choice([0.1, 0.25, 0.4, 0.55, 0.7, 0.8, 0.9]) if density is None else density
    return from_pairs(n, (pair for pair in itertools.combinations(range(n), 2) if rng.random() < density))


def from_pairs(n, pairs) -> list[set[int]]:
    adjacent = [set() for _ in range(n)]
    for u, v in pairs:
        if u != v:
            adjacent[u].add(v)
            adjacent[v].add(u)
    return adjacent


def pairs_of(adjacent):
    return [(u, v) for u, others in enumerate(adjacent) for v in sorted(others) if u < v]


def as_graph(adjacent) -> kp.Graph:
    """Each node gets a loop, so that nodes without edges are in the graph too."""
    return kp.Graph.from_edges([(v, v) for v in range(len(adjacent))] + pairs_of(adjacent))


def as_csr(adjacent) -> Csr:
    start = np.cumsum([0, *map(len, adjacent)], dtype=np.int64)
    return Csr(start, np.array([w for others in adjacent for w in sorted(others)], np.uint32))


def from_csr(graph: Csr):
    return [set(graph.neighbours[graph.start[v] : graph.start[v + 1]].tolist()) for v in range(graph.order)]


def is_plex(adjacent, group, k) -> bool:
    group = set(group)
    return all(len(group - adjacent[v]) <= k for v in group)


def hereditary_groups(holds, candidates, group=()):
    """Every group for which `holds` is true. It must then be true for each subset too."""
    if holds(group):
        yield frozenset(group)
        for i, v in enumerate(candidates):
            yield from hereditary_groups(holds, candidates[i + 1 :], (*group, v))


def plexes(adjacent, k, base=(), candidates=None):
    candidates = [v for v in range(len(adjacent)) if v not in base] if candidates is None else list(candidates)
    return hereditary_groups(lambda group: is_plex(adjacent, group, k), candidates, tuple(base))


def largest_plex(adjacent, k) -> int:
    return max(map(len, plexes(adjacent, k)))


def core_truss(adjacent, degree, shared):
    """The vertices and edges that are left when both rules have nothing more to remove."""
    left = {v: set(others) for v, others in enumerate(adjacent)}
    while True:
        alive = {v for v in left if len(left[v]) >= degree}
        after = {v: {w for w in left[v] & alive if len(left[v] & left[w]) >= shared} for v in alive}
        if after == left:
            return left
        left = after


def random_question(rng, n):
    options = {"containing": rng.sample(range(n), rng.choice([0, 0, 1, 1, 2])), "min_size": rng.choice([None, 1, 2, 4])}
    return options | rng.choice([{}, {"top": "all"}, {"top": rng.choice([2, "all"]), "overlap": rng.randint(0, 3)}])


def assert_is_answer(result, groups, default_min_size, containing, min_size, top=None, overlap=0):
    """Each group must be a largest one, given the groups before it, and no further group may be left."""
    least, anchors, earlier = min_size or (default_min_size if top else 1), set(containing), set()

    def allowed():
        fitting = (group for group in groups if len(group) >= least and group >= anchors)
        return [group for group in fitting if group - earlier and len((group & earlier) - anchors) <= overlap]

    for group in result.groups:
        assert set(group.members) in allowed()
        assert group.size == max(map(len, allowed()))
        earlier |= set(group.members)
    assert len(result.groups) == (top or 1) or not allowed()
    assert top == "all" or len(result.groups) <= (top or 1)
    assert (result.optimal, result.upper_bound) == (True, result.size)


def is_defective_clique(adjacent, group, k) -> bool:
    return sum(v not in adjacent[u] for u, v in itertools.combinations(group, 2)) <= k


def is_club(adjacent, group, k) -> bool:
    for v in group:
        near = {v}
        for _ in range(min(k, len(group))):
            near |= {w for u in near for w in adjacent[u] if w in group}
        if len(near) < len(group):
            return False
    return True


def subsets(vertices):
    return (frozenset(group) for size in range(len(vertices) + 1) for group in itertools.combinations(vertices, size))


def groups_of(model, adjacent, k):
    if model == "club":
        return [group for group in subsets(range(len(adjacent))) if is_club(adjacent, group, k)]
    holds = is_plex if model == "plex" else is_defective_clique
    return list(hereditary_groups(lambda group: holds(adjacent, group, k), list(range(len(adjacent)))))
