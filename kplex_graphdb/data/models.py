"""The kinds of group, and what follows from each one's definition."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Gaps(NamedTuple):
    """The lower bounds that hold in any group of q vertices, each given as the amount to subtract from q."""

    degree: int  # each member has at least q - degree neighbours in the group
    edge: int  # two adjacent members have at least q - edge common neighbours in the group
    pair: int  # two members that are not adjacent have at least q - pair


NO_GAPS = Gaps(0, 0, 0)


class Allowance(NamedTuple):
    """How many edges a group of a hereditary model may lack. A missing edge counts as one miss at each of its ends."""

    each: int  # how many misses each member may have
    beyond: int  # how many further misses, above `each`, the members may have in total

    @property
    def above_degeneracy(self) -> int:
        """The most by which a group's size can exceed the degeneracy d of its graph.

        Let s = size - d. In degeneracy order a vertex has at most d later neighbours, so the group's first members
        miss at least s - 1, s - 2 and so on of the later members. So a plex has s - 1 <= each. Where `each` is zero,
        those s (s - 1) / 2 missing edges are two misses each, so s (s - 1) <= beyond.
        """
        return self.each + 1 + self.beyond if self.each else (1 + math.isqrt(1 + 4 * self.beyond)) // 2


@dataclass(frozen=True)
class Model:
    """One kind of group. Each function field takes k. A group for one k must also be a group for any larger k."""

    noun: str  # as in "3-plex"
    meaning: Callable[[int], str]  # the definition for users, to follow "in which"
    least_k: int
    default_min_size: Callable[[int], int]  # for `top` and for a listing
    hops: Callable[[int], int]  # the most hops between two members, in a group of `connected_from` or more
    # A model with gaps is hereditary: any subset of a group is a group. Its graph is peeled by cores and
    # trusses. For a model without gaps, it is peeled by how many vertices each vertex reaches within k hops.
    gaps: Callable[[int], Gaps] | None
    allowance: Callable[[int], Allowance] | None  # None exactly if `gaps` is None
    algorithms: tuple[str, ...]  # the first is the default

    def connected_from(self, k: int) -> int:
        """The size from which any two members are within `hops`. A smaller group may be disconnected."""
        return self.gaps(k).pair + 1 if self.gaps else 1

    def above_degeneracy(self, k: int) -> int:
        """For a hereditary model: see `Allowance.above_degeneracy`."""
        assert self.allowance is not None
        return self.allowance(k).above_degeneracy


def _plex_gaps(k: int) -> Gaps:
    """Each member misses at most k members, counting itself, so at most 2k are not common neighbours of a pair.

    If the pair is not adjacent, both miss the same two members (the pair itself), which leaves at most 2k - 2.
    """
    return Gaps(degree=k, edge=2 * k, pair=2 * k - 2)


def _defective_gaps(k: int) -> Gaps:
    """The reduction G_KD and its edge rule (docs/algorithms.md).

    Each other member that is not a neighbour of a vertex, or not a common neighbour of a pair, uses up one of the k
    missing edges. A pair that is not adjacent uses up one itself.
    """
    return Gaps(degree=k + 1, edge=k + 2, pair=k + 1)


MODELS = {
    "plex": Model(
        noun="plex",
        meaning=lambda k: f"each member is linked to all {f'but at most {k - 1} of ' if k > 1 else ''}the others",
        least_k=1,
        default_min_size=lambda k: max(3, 2 * k - 1),
        hops=lambda k: min(k, 2),
        gaps=_plex_gaps,
        allowance=lambda k: Allowance(each=k - 1, beyond=0),
        algorithms=("kpex", "kplexs", "memo", "bnb"),
    ),
    "defective": Model(
        noun="defective clique",
        meaning=lambda k: f"all members are linked to each other, with at most {k} of those links missing",
        least_k=0,
        default_min_size=lambda k: max(3, k + 2),
        hops=lambda k: min(k + 1, 2),
        gaps=_defective_gaps,
        allowance=lambda k: Allowance(each=0, beyond=2 * k),
        algorithms=("colouring",),
    ),
    "club": Model(
        noun="club",
        meaning=lambda k: f"a path of length {k} or less, within the group, joins any two members",
        least_k=1,
        default_min_size=lambda k: 3,
        hops=lambda k: k,
        gaps=None,
        allowance=None,
        algorithms=("distant-pairs",),
    ),
}
