"""Check a group against the input graph. This is plain code, and shares nothing with the search."""

from collections.abc import Iterable

import numpy as np

from kplex_graphdb.errors import KPlexError
from kplex_graphdb.graph import Graph
from kplex_graphdb.question import Question
from kplex_graphdb.result import Group


def checked_group(graph: Graph, question: Question, vertices: Iterable[int]) -> Group:
    """Describe a group, after making sure that it is what was asked for."""
    members = np.sort(np.fromiter(vertices, np.int64))
    linked = [_inner_neighbours(graph, members, v) for v in members.tolist()]
    size, edges = len(members), sum(map(len, linked)) // 2
    if len(set(members.tolist())) < size or any(size - len(inner) > question.k for inner in linked):
        raise KPlexError(
            f"The search returned {size} nodes that are not a {question.k}-plex. This is a fault in "
            "kplex-graphdb: please report it, with the graph if you can."
        )
    return Group(
        size=size,
        members=graph._names[members].tolist(),
        edges=edges,
        density=round(2 * edges / (size * (size - 1)), 4) if size > 1 else 1.0,
        connected=len(_reach(linked, 0)) == size,
        captions=None if graph._captions is None else [graph._captions[v] for v in members],
        _vertices=members.tolist(),
        _linked=linked,
    )


def _inner_neighbours(graph: Graph, members: np.ndarray, v: int) -> list[int]:
    neighbours = graph._neighbours[graph._start[v] : graph._start[v + 1]]
    places = members.searchsorted(neighbours).clip(max=len(members) - 1)
    return places[members[places] == neighbours].tolist()


def _reach(linked: list[list[int]], source: int) -> set[int]:
    seen, frontier = {source}, {source}
    while frontier:
        frontier = {w for v in frontier for w in linked[v]} - seen
        seen |= frontier
    return seen
