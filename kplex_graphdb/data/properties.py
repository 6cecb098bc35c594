"""The properties of a file's nodes or rows: its columns, or its attributes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Property(NamedTuple):
    """One property of all nodes or rows. Each distinct value is held once."""

    values: NDArray[Any]  # text, numbers, booleans, dates and date-times; None stands for a missing one
    codes: NDArray[np.uint32]  # for each node or row, the position of its value in `values`

    def is_filled(self) -> NDArray[np.bool_]:
        return np.not_equal(self.values, np.array(None))[self.codes]

    def of(self, chosen: NDArray[Any]) -> "Property":
        """The property of only the nodes or rows that `chosen` selects."""
        return Property(self.values, self.codes[chosen])


class Properties(ABC):
    """The properties that a file offers. `read` loads their values on demand, and works only while the file is open."""

    unit = "edge"  # the word for one edge in messages, such as "edge" or "row"
    names: Sequence[str]
    keys: Sequence[str] = ()  # the properties that hold node names, which `kplex load` does not store a second time

    @abstractmethod
    def read(self, names: Sequence[str]) -> list[Property]: ...
