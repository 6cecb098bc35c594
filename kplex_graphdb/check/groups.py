"""Check groups against the input graph. This is plain code, and shares nothing with the search."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.errors import KPlexError
from kplex_graphdb.graph import Csr, Graph
from kplex_graphdb.question import Question
from kplex_graphdb.result import Group
from kplex_graphdb.solve.definitions import DEFINITIONS
from kplex_graphdb.solve.subgraph import induced, is_connected

_WIDEST_TABLE = 8192


def _fault(what: str) -> KPlexError:
    return KPlexError(
        f"The search returned {what}. This is a fault in kplex-graphdb: please report it, with the graph if you can."
    )


def checked_groups(graph: Graph, question: Question, anchors: list[int], found: Iterable[list[int]]) -> list[Group]:
    """Describe the groups of `find`, after making sure that they are what was asked for."""
    groups: list[Group] = []
    earlier: set[int] = set()
    for vertices in found:
        group, members = described(graph, vertices), set(vertices)
        if len(members) < group.size or not DEFINITIONS[question.model](group._linked, question.k):
            raise _fault(f"{group.size} nodes that are not a {question.k}-{question.definition.noun}")
        shared = len(members & earlier) - len(anchors) if groups else 0
        if group.size < question.least_size or members <= earlier or shared > (question.overlap or 0):
            raise _fault("a group that is too small, or shares too much")
        if not members.issuperset(anchors):
            raise _fault("a group without a node that it must contain")
        earlier |= members
        groups.append(group)
    return groups


def is_group(graph: Graph, question: Question, vertices: Sequence[int]) -> bool:
    return DEFINITIONS[question.model](_induced(graph, sorted(vertices)), question.k)


def described(graph: Graph, vertices: Sequence[int]) -> Group:
    members = sorted(vertices)
    linked, size = _induced(graph, members), len(members)
    return Group(
        size=size,
        members=graph._names[members].tolist(),
        edges=linked.edges,
        density=round(2 * linked.edges / (size * (size - 1)), 4) if size > 1 else 1.0,
        connected=is_connected(linked),
        captions=None if graph._captions is None else [graph._captions[v] for v in members],
        _vertices=members,
        _linked=linked,
    )


def _induced(graph: Graph, members: list[int]) -> Csr:
    return induced(Csr(graph._start, graph._neighbours), np.array(members, np.int64))


class ListingCheck:
    """Checks that listed groups are k-plexes, many of one size at a time. Maximality is not checked."""

    def __init__(self, graph: Graph, k: int, vertices: NDArray[np.uint32]) -> None:
        """Groups will be given as positions in `vertices`."""
        self._k, self._n = k, len(vertices)
        place = np.full(graph.node_count, -1, np.int64)
        place[vertices] = np.arange(self._n)
        ends = place[graph._ends()]
        u, v = ends[(ends >= 0).all(axis=1)].T
        self._arcs = np.sort(np.concatenate([u * self._n + v, v * self._n + u, [self._n**2]]))
        self._table = np.zeros(self._n**2 + 1 if self._n <= _WIDEST_TABLE else 0, bool)
        if len(self._table):
            self._table[self._arcs] = True

    def __call__(self, groups: NDArray[np.uint32]) -> None:
        size = groups.shape[1]
        inner_degrees = np.zeros(groups.shape, np.int32)
        for column in groups.T.astype(np.int64):
            pairs = column[:, None] * self._n + groups
            inner_degrees += (
                self._table[pairs] if len(self._table) else self._arcs[self._arcs.searchsorted(pairs)] == pairs
            )
        if inner_degrees.min() < size - self._k:
            raise _fault(f"{size} nodes that are not a {self._k}-plex")
