"""What each model asks of the subgraph that a group induces."""

from collections.abc import Callable

import numpy as np

from kplex_graphdb.check.induced import Indexes, distances
from kplex_graphdb.data.csr import Csr

_CENTRES = 8
_SOURCES_AT_ONCE = 64  # the bits of a word


def is_plex(group: Csr, k: int) -> bool:
    return bool(group.order - group.degrees.min() <= k)


def is_defective_clique(group: Csr, k: int) -> bool:
    return group.order * (group.order - 1) // 2 - group.edges <= k


def is_club(group: Csr, k: int) -> bool:
    """Whether no two members are more than k hops apart.

    Two members are at most as far apart as their distances from a centre add up to. So a few
    searches from central members clear most pairs, and all pairs of a ball. The rest are measured.
    """
    k = min(k, group.order)
    unsure = np.arange(group.order)  # only a pair of these can still be too far apart
    farthest = np.zeros(group.order, np.int64)  # from each member to those where searches began
    centre = int(group.degrees.argmax())
    for _ in range(_CENTRES):
        hops = distances(group, centre)
        if hops.max() > k:
            return False
        unsure = unsure[hops[unsure] + hops[unsure].max() > k]
        if not len(unsure):
            return True
        farthest = np.maximum(farthest, distances(group, int(unsure[hops[unsure].argmax()])))
        farthest[centre] = group.order  # so that it is not the centre again
        centre = int(np.lexsort((-group.degrees, farthest))[0])
    return all(
        _reach_all(group, unsure[at : at + _SOURCES_AT_ONCE], k) for at in range(0, len(unsure), _SOURCES_AT_ONCE)
    )


def _reach_all(group: Csr, sources: Indexes, k: int) -> bool:
    """Whether each source reaches all of a connected graph in k hops. A vertex has a bit for each that reached it."""
    reached = np.zeros(group.order, np.uint64)
    reached[sources] = np.uint64(1) << np.arange(len(sources), dtype=np.uint64)
    everyone = np.bitwise_or.reduce(reached)
    for _ in range(k):
        reached |= np.bitwise_or.reduceat(reached[group.neighbours], group.start[:-1])
        if (reached == everyone).all():
            return True
    return False


DEFINITIONS: dict[str, Callable[[Csr, int], bool]] = {
    "plex": is_plex,
    "defective": is_defective_clique,
    "club": is_club,
}
