"""A histogram of the sizes of groups or communities, with at most six ranges."""

import bisect
import itertools
from collections.abc import Sequence
from typing import NamedTuple

_MAX_RANGES = 6
_ROUND = [step * 10**power for power in range(1, 10) for step in (1, 2, 5)]
_STARTS = (  # the sizes at which ranges start, for each choice of ranges from the finest to the coarsest
    range(1, 1 << 31),
    [1, 2, 3, 4, 5, 6, *_ROUND],
    [1, 4, 5, *_ROUND],
    [1, 5, *_ROUND],
    [1, 5, 10, 20, 50, *_ROUND[3::3]],
    [1, *_ROUND[::3]],
)


class SizeRange(NamedTuple):
    label: str  # such as `10 to 19`
    number: int


def size_ranges(sizes: Sequence[int]) -> list[SizeRange]:
    """Count the sizes in the finest ranges that fit in `_MAX_RANGES`. The range of the largest sizes comes first.

    >>> size_ranges([3, 3, 4, 5, 6, 7, 9, 12, 15])[:2]
    [SizeRange(label='12 to 15', number=2), SizeRange(label='6 to 9', number=3)]
    """
    ordered, distinct = sorted(sizes, reverse=True), set(sizes)
    fitting = (each for each in _STARTS if len({bisect.bisect(each, size) for size in distinct}) <= _MAX_RANGES)
    starts = next(fitting, _STARTS[-1])
    place = {size: bisect.bisect(starts, size) for size in distinct}
    ranges = [list(alike) for _, alike in itertools.groupby(ordered, place.get)]
    return [
        SizeRange(f"{each[-1]:,}" + (f" to {each[0]:,}" if each[0] > each[-1] else ""), len(each)) for each in ranges
    ]
