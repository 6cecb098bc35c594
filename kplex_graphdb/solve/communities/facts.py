"""Describes the communities that were found: their rank, names and conductance, and the partition's modularity."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.check.partition import Labels
from kplex_graphdb.data.csr import Csr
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


def ranked(label: NDArray[np.int32]) -> Labels:
    """Renumber the labels from 1, the most common first. The label -1 (none) becomes 0."""
    sizes = np.bincount(label + 1, minlength=1)[1:]
    rank = np.zeros(len(sizes) + 1, np.int32)
    rank[1 + np.argsort(-sizes, kind="stable")] = np.arange(1, len(sizes) + 1)
    return rank[label + 1]


def modularity(graph: Csr, community: Labels, inner: Counts) -> float:
    """The unweighted modularity. `inner` is each vertex's number of neighbours in its own community.

    A vertex without a community counts as a community of one.
    """
    if not graph.edges:
        return 0.0
    volumes = np.append(np.bincount(community, graph.degrees)[1:], graph.degrees[community == 0]) / (2 * graph.edges)
    return round(float(inner.sum() / (2 * graph.edges) - np.square(volumes).sum()), _DIGITS) + 0.0


def facts_of(
    graph: NamedGraph, community: Labels, inner: Counts, cores: list[Group], tie_break: NDArray[np.uint32]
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
