"""Small NumPy helpers for sorted arrays, and for pairs of vertices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def first_of_runs(ordered: NDArray[Any]) -> NDArray[np.bool_]:
    """A mask of the first occurrence of each value in a sorted array."""
    first = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """The sorted values, each once. `np.unique` hashes them, which is 100 times slower for millions of integers."""
    ordered = np.sort(values)
    return ordered[first_of_runs(ordered)]


def is_repeated(is_first: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Given the mask from `first_of_runs`, a mask of the entries whose value occurs more than once."""
    return ~(is_first & np.append(is_first[1:], True)[: len(is_first)])


def packed(high: NDArray[Any], low: NDArray[Any]) -> NDArray[np.int64]:
    """Each pair of 32-bit numbers as one integer, so that pairs can be sorted and compared quickly."""
    return high.astype(np.int64, copy=False) << 32 | low


def packed_unordered(pairs: NDArray[Any]) -> NDArray[np.int64]:
    """Like `packed` for the rows of an (m, 2) array, but (a, b) and (b, a) give the same integer."""
    return packed(pairs.min(axis=1), pairs.max(axis=1))


def unpacked(pairs: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    return pairs >> 32, pairs & 0xFFFFFFFF


def ascending(values: NDArray[Any]) -> NDArray[np.uint32]:
    """The stable order of numbers that are not negative, compared in single precision. Faster than `np.argsort`."""
    keys = packed(values.astype(np.float32).view(np.int32), np.arange(len(values)))
    return np.sort(keys).astype(np.uint32)
