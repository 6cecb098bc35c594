"""The properties of a file's nodes or rows: its columns, or its attributes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Property(NamedTuple):
    """One property of all nodes or rows. Each distinct value is held once."""

    values: NDArray[Any]  # text, numbers, booleans, dates and date-times; None stands for a missing one
    codes: NDArray[np.uint32]  # for each node or row, its value's position

    def is_filled(self) -> NDArray[np.bool_]:
        return np.not_equal(self.values, np.array(None))[self.codes]

    def of(self, chosen: NDArray[Any]) -> "Property":
        return Property(self.values, self.codes[chosen])


class Properties(ABC):
    """They are read only when asked for, and only while the file is open."""

    unit = "edge"  # what users call one of the edges that have them
    names: Sequence[str]
    keys: Sequence[str] = ()  # those among them that name nodes, which a load does not store again

    @abstractmethod
    def read(self, names: Sequence[str]) -> list[Property]: ...
