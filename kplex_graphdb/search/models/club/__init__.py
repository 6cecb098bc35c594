"""The k-club: any two members are at most k hops apart, on a path within the group."""

import functools
import operator

from kplex_graphdb.search.models import Linked, Model


def is_club(linked: Linked, k: int) -> bool:
    reach = [1 << v for v in range(len(linked))]  # each member's set, as the bits of an integer
    for _ in range(k):
        wider = [
            functools.reduce(operator.or_, (reach[w] for w in near), own)
            for own, near in zip(reach, linked, strict=True)
        ]
        if wider == reach:
            break
        reach = wider
    return all(members.bit_count() == len(linked) for members in reach)


MODEL = Model(
    name="club",
    noun="club",
    meaning=lambda k: f"a path of length {k} or less, within the group, joins any two members",
    least_k=1,
    holds=is_club,
    default_min_size=lambda k: 3,
    hops=lambda k: k,
    gaps=None,
    algorithms=("distant-pairs",),
)
