"""Who has what: a table of accounts and their phones, or a two-mode matrix, before its rows are linked."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class SharedColumn(NamedTuple):
    name: str
    values: NDArray[Any]
    pairs: NDArray[np.int64]  # distinct rows of a key's position and a value's


@dataclass(frozen=True, eq=False)
class Incidence:
    keys: NDArray[Any]
    columns: list[SharedColumn]  # each is an id space of its own
    captions: list[Any] | None = None


def distinct_pairs(keys: NDArray[Any], values: NDArray[Any]) -> NDArray[np.int64]:
    packed = np.sort(keys.astype(np.int64) << 32 | values.astype(np.int64))
    packed = packed[np.diff(packed, prepend=-1) != 0]
    return np.column_stack([packed >> 32, packed & 0xFFFFFFFF])
