"""Checks a partition's cores against the input, and counts the edges within its communities."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.check.groups import solver_fault
from kplex_graphdb.check.induced import slices_by_weight
from kplex_graphdb.data.arrays import distinct
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.data.group import Group
from kplex_graphdb.data.question import Question

Labels = NDArray[np.int32]  # each vertex's community or core: a number from 1, or 0 for none


def inner_degrees(graph: Csr, label: Labels, weights: NDArray[np.float64] | None = None) -> NDArray[Any]:
    """For each vertex, the number or the weight of its edges to the same label. Zero for a vertex without a label."""
    sums = np.zeros(graph.order, np.int64 if weights is None else np.float64)
    for rows, arcs in _inner_arcs(graph, label):
        own = None if weights is None else weights[graph.start[rows.start] : graph.start[rows.stop]][arcs]
        sums[rows] = np.bincount(_sources(graph, rows)[arcs], own, rows.stop - rows.start)
    return sums


def check_nested(levels: list[Labels]) -> None:
    """Each community must lie within one community of the level before, and all levels must hold the same vertices."""
    for broader, finer in itertools.pairwise(levels):
        parent = np.zeros(finer.max(initial=0) + 1, np.int32)
        parent[finer] = broader
        if not np.array_equal(parent[finer], broader) or not np.array_equal(finer > 0, broader > 0):
            raise solver_fault("levels that are not nested")


def checked_cores(graph: Csr, question: Question, core: Labels, community: Labels) -> list[Group]:
    """Check the cores, and return them in the order of their labels.

    Each core must be a large enough k-plex within one community, and each community must have a core. No member may
    miss more than half of its core, itself counted. Then any two members are adjacent or share a neighbour, so the core
    is connected.
    """
    members = np.flatnonzero(core)[np.argsort(core[core > 0], kind="stable")]
    ends = np.cumsum(sizes := np.bincount(core[members], minlength=1))
    index = np.zeros(graph.order, np.uint32)
    index[members] = np.arange(len(members)) - ends[core[members] - 1]
    arcs = [
        (rows.start + _sources(graph, rows)[inner], index[_targets(graph, rows)[inner]])
        for rows, inner in _inner_arcs(graph, core)
    ]
    sources, targets = (np.concatenate([np.empty(0, np.uint32), *(pair[end] for pair in arcs)]) for end in (0, 1))
    degrees, size = np.bincount(sources, minlength=graph.order)[members], sizes[core[members]]
    if (size - degrees > np.minimum(question.k, size // 2)).any() or (size < (question.min_size or 2)).any():
        raise solver_fault(f"a core that is too small, or is not a {question.k}-plex")
    if (community[members] != community[members[ends[core[members] - 1]]]).any() or not np.array_equal(
        distinct(community[members]), distinct(community[community > 0])
    ):
        raise solver_fault("a core that is split, or a community without one")
    start = np.append(0, np.cumsum(degrees))
    targets = targets[np.argsort(core[sources], kind="stable")].astype(np.uint32)
    spans = list(zip(ends[:-1].tolist(), ends[1:].tolist(), strict=True))
    graphs = (Csr(start[a : b + 1] - start[a], targets[start[a] : start[b]]) for a, b in spans)
    return [Group(members[a:b].tolist(), own, own.edges, True) for (a, b), own in zip(spans, graphs, strict=True)]


def _inner_arcs(graph: Csr, label: Labels) -> Iterator[tuple[slice, NDArray[np.bool_]]]:
    """Yield each chunk of vertices, with a mask of its arcs whose ends have the same non-zero label."""
    degrees, or_none = graph.degrees, np.where(label > 0, label, -1)
    for rows in slices_by_weight(degrees):
        yield rows, np.repeat(or_none[rows], degrees[rows]) == label.take(_targets(graph, rows))


def _sources(graph: Csr, rows: slice) -> NDArray[np.int32]:
    """Counted from the first of the rows."""
    degrees = np.diff(graph.start[rows.start : rows.stop + 1])
    return np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)


def _targets(graph: Csr, rows: slice) -> NDArray[np.uint32]:
    return graph.neighbours[graph.start[rows.start] : graph.start[rows.stop]]
