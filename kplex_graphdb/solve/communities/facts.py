"""Describes the communities that were found: their rank, names and conductance, and the partition's modularity."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.check.partition import Labels, inner_degrees
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.group import Group

Counts = NDArray[np.int64]

_DIGITS = 6
_LONGEST_NAME = 60


class CommunityFacts(NamedTuple):
    id: int  # numbered from 1, the largest community first
    name: str
    size: int
    edges: int
    conductance: float  # the share of its members' links that leave it
    cores: list[int]  # their ranks


class Level(NamedTuple):
    """One of several nested divisions."""

    communities: list[CommunityFacts]  # by id
    community: Labels  # each vertex's community id, or 0 if it has none

    def members(self) -> Iterator[tuple[CommunityFacts, NDArray[np.int64]]]:
        """Each community with its vertices."""
        order, ends = np.argsort(self.community, kind="stable"), np.cumsum(np.bincount(self.community, minlength=1))
        return zip(self.communities, np.split(order, ends)[1:-1], strict=True)


def ranked(label: NDArray[np.int32]) -> Labels:
    """Renumber the labels from 1, the most common first. The label -1 (none) becomes 0."""
    sizes = np.bincount(label + 1, minlength=1)[1:]
    rank = np.zeros(len(sizes) + 1, np.int32)
    rank[1 + np.argsort(-sizes, kind="stable")] = np.arange(1, len(sizes) + 1)
    return rank[label + 1]


def modularity(degrees: NDArray[Any], community: Labels, inner: NDArray[Any]) -> float:
    """`inner` is the part of each vertex's degree that stays in its community. Both may be sums of weights.

    A vertex without a community counts as a community of one.
    """
    if not (total := degrees.sum()):
        return 0.0
    volumes = np.append(np.bincount(community, degrees)[1:], degrees[community == 0]) / total
    return round(float(inner.sum() / total - np.square(volumes).sum()), _DIGITS) + 0.0


def weighted_modularity(graph: NamedGraph, community: Labels) -> float | None:
    """The modularity with the weights as they were given. None if the graph has none."""
    if graph.weights is None:
        return None
    weights = graph.weights / (graph.weights.max(initial=0) or 1)  # so that no sum overflows
    strengths = inner_degrees(graph.adjacency, np.ones_like(community), weights)
    return modularity(strengths, community, inner_degrees(graph.adjacency, community, weights))


def worth_listing(cores: list[Group], community: Labels, large: int) -> list[Group]:
    """Of these cores, the largest first, those of `large` members or more, and the first of each community."""
    owners = community[[core.vertices[0] for core in cores]]
    firsts = set(np.unique(owners, return_index=True)[1].tolist())
    return [core for at, core in enumerate(cores) if at in firsts or core.size >= large]


def facts_of(
    graph: NamedGraph, community: Labels, inner: NDArray[Any], cores: list[Group], tie_break: Labels
) -> list[CommunityFacts]:
    """Describe each community. It is named after the two members with the most neighbours inside it."""
    sizes = np.bincount(community, minlength=1)
    edges, volumes = (np.bincount(community, each, len(sizes)) for each in (inner, graph.adjacency.degrees))
    conductance = (volumes - edges) / np.maximum(np.minimum(volumes, 2 * graph.edge_count - volumes), 1)
    ranks: list[list[int]] = [[] for _ in sizes]
    for rank, core in enumerate(cores, 1):
        ranks[community[core.vertices[0]]].append(rank)
    order, starts = np.lexsort((tie_break, -inner, community)), np.cumsum(sizes)[:-1]
    firsts, seconds = (_labels(graph, order[starts + place]) for place in (0, 1))
    return [
        CommunityFacts(
            id=number,
            name=f"{first}, {second} and {size - 2:,} more" if size > 2 else f"{first} and {second}",
            size=size,
            edges=int(edges[number]) // 2,
            conductance=round(float(conductance[number]), _DIGITS),
            cores=ranks[number],
        )
        for number, (size, first, second) in enumerate(zip(sizes[1:].tolist(), firsts, seconds, strict=True), 1)
    ]


def _labels(graph: NamedGraph, vertices: Counts) -> list[str]:
    """Each vertex's caption, or else its name, cut to `_LONGEST_NAME` characters."""
    pairs = zip(graph.names[vertices].tolist(), graph.captions_of(vertices), strict=True)
    return [str(name if caption is None else caption)[:_LONGEST_NAME] for name, caption in pairs]
