"""Who has what: a table of accounts and their phones, or a two-mode matrix, before its rows are linked."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.properties import Properties

EMPTY = np.iinfo(np.uint32).max  # the code of an empty cell


class SharedColumn(NamedTuple):
    name: str
    values: NDArray[Any]
    codes: NDArray[Any]  # for each row, the position of its value


@dataclass(frozen=True, eq=False)
class Incidence:
    holder: str  # the name of the key column
    keys: NDArray[Any]
    holders: NDArray[Any]  # for each row, the position of its key
    columns: list[SharedColumn]  # each is an id space of its own
    captions: list[Any] | None = None
    properties: Properties | None = None  # of the rows

    def pairs(self, column: SharedColumn, rows: NDArray[np.bool_] | bool = True) -> NDArray[np.int64]:
        """The distinct pairs of a key's position and a value's in these rows, in ascending order."""
        filled = (column.codes != EMPTY) & rows
        packed = np.sort(self.holders[filled].astype(np.int64) << 32 | column.codes[filled].astype(np.int64))
        packed = packed[np.diff(packed, prepend=-1) != 0]
        return np.column_stack([packed >> 32, packed & 0xFFFFFFFF])


def first_filled_rows(keys: int, holders: NDArray[Any], is_filled: NDArray[np.bool_]) -> NDArray[np.int64]:
    """For each key, the first of its rows that is filled, or -1."""
    filled, first = np.flatnonzero(is_filled), np.full(keys, len(holders))
    np.minimum.at(first, holders[filled], filled)
    return np.where(first < len(holders), first, -1)
