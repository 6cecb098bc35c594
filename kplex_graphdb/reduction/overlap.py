"""Peeling for a later group of `top`, which may hold only a few members of the earlier ones."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.reduction.peeler import Peeler
from kplex_graphdb.sparse.subgraph import Subgraph


def within_overlap(subgraph: Subgraph, used: NDArray[np.bool_], q: int, peeler: Peeler) -> Subgraph:
    """The vertices that can be in a group of q with at most `overlap` used ones.

    In a hereditary model the unused members are a group of q - overlap or more, so they survive the peeling of the
    unused graph for that size. A used member has all but overlap - 1 of its neighbours in the group among those.
    """
    state, gaps, overlap = peeler.state, peeler.state.question.definition.gaps, peeler.state.question.overlap
    if not overlap:
        return subgraph.on(np.flatnonzero(~used))
    if not gaps:
        return subgraph
    degree = q - gaps(state.k).degree
    is_kept = np.isin(subgraph.ids, peeler.trim(subgraph.on(np.flatnonzero(~used)), q - overlap).ids)
    if is_kept.sum() <= len(state.anchors):
        return subgraph.on(np.empty(0, np.uint32))
    before = np.append(0, np.cumsum(is_kept[subgraph.graph.neighbours]))
    unused_neighbours = np.diff(before[subgraph.graph.start])
    return subgraph.on(np.flatnonzero(is_kept | (used & (unused_neighbours + overlap - 1 >= degree))))
