"""The kinds of group, and what follows from each one's definition."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Gaps(NamedTuple):
    """What a model promises about a group of q vertices, as numbers to take from q."""

    degree: int  # each member has at least q - degree neighbours in the group
    edge: int  # two adjacent members share at least q - edge of them
    pair: int  # two members that are not adjacent share at least q - pair


class Allowance(NamedTuple):
    """What a hereditary model lets a group miss. A missing edge is a miss at each of its ends."""

    each: int  # how many others a member may miss
    beyond: int  # how many misses beyond those all members may have together

    @property
    def above_degeneracy(self) -> int:
        """How far a group's size can be above the degeneracy d of its graph.

        In degeneracy order, with s = size - d, its first members miss at least s - 1, s - 2 and so on of the later
        ones. So a plex has s - 1 <= each. Where `each` is zero, s (s - 1) <= beyond.
        """
        return self.each + 1 + self.beyond if self.each else (1 + math.isqrt(1 + 4 * self.beyond)) // 2


@dataclass(frozen=True)
class Model:
    """Each function takes k. A group for one k must be a group for any larger k."""

    noun: str  # after "3-"
    meaning: Callable[[int], str]  # after "In a 3-plex,"
    least_k: int
    default_min_size: Callable[[int], int]  # where many groups are wanted
    hops: Callable[[int], int]  # the most hops between two members, in a group of `connected_from` or more
    # A model with gaps is hereditary: any subset of a group is a group. It is peeled by cores and
    # trusses, and one without them by reach.
    gaps: Callable[[int], Gaps] | None
    allowance: Callable[[int], Allowance] | None  # likewise
    algorithms: tuple[str, ...]  # the first is the default

    def connected_from(self, k: int) -> int:
        """The size from which any two members are within `hops`. A smaller group may be disconnected."""
        return self.gaps(k).pair + 1 if self.gaps else 1


def _plex_gaps(k: int) -> Gaps:
    """Two members each miss at most k, themselves counted; if they are not adjacent, two misses coincide."""
    return Gaps(degree=k, edge=2 * k, pair=2 * k - 2)


def _defective_gaps(k: int) -> Gaps:
    """G_KD and its edge rule: each member that is not a neighbour, or not a common one, costs an edge."""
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
