"""Peeling for a later group of `top`, which may contain at most `overlap` used vertices (members of earlier groups)."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.reduction.peeler import Peeler
from kplex_graphdb.sparse.subgraph import Subgraph


def within_overlap(subgraph: Subgraph, used: NDArray[np.bool_], q: int, peeler: Peeler) -> Subgraph:
    """The subgraph on the vertices that can be in a group of q or more members, at most `overlap` of them used.

    In a hereditary model the unused members are themselves a group, of at least q - overlap. So they survive when the
    graph of unused vertices is trimmed for that size. A used member needs q - degree gap neighbours in the group. At
    most overlap - 1 of them are used, so all the others must be among those survivors.
    """
    state, gaps, overlap = peeler.state, peeler.state.question.definition.gaps, peeler.state.question.overlap
    if not overlap:
        return subgraph.on(np.flatnonzero(~used))
    if not gaps:
        return subgraph
    degree = q - gaps(state.k).degree
    is_kept = np.isin(subgraph.ids, peeler.trim(subgraph.on(np.flatnonzero(~used)), q - overlap).ids)
    if is_kept.sum() <= len(state.anchors):  # a new group needs all anchors and at least one other unused vertex
        return subgraph.on(np.empty(0, np.uint32))
    before = np.append(0, np.cumsum(is_kept[subgraph.graph.neighbours]))
    unused_neighbours = np.diff(before[subgraph.graph.start])
    return subgraph.on(np.flatnonzero(is_kept | (used & (unused_neighbours + overlap - 1 >= degree))))
