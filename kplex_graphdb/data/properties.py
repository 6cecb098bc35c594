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

    def of(self, chosen: NDArray[Any] | slice) -> "Property":
        """The property of only the nodes or rows that `chosen` selects."""
        return Property(self.values, self.codes[chosen])

    def first_of_each(self, owners: NDArray[Any], nodes: int) -> "Property":
        """Give each node the first filled cell of its rows. `owners` has each row's node."""
        filled, first = np.flatnonzero(self.is_filled()), np.full(nodes, len(owners))
        np.minimum.at(first, owners[filled], filled)
        return Property(np.append(self.values, np.array(None)), np.append(self.codes, len(self.values))[first])

    def disagrees(self, owners: NDArray[Any], nodes: int) -> NDArray[np.bool_]:
        """Which rows have another value than an earlier row of the same node."""
        first = self.first_of_each(owners, nodes).of(owners)
        differs = self.is_filled() & (first.codes != self.codes)
        differs[differs] = first.values[first.codes[differs]] != self.values[self.codes[differs]]  # as 2 is 2.0
        return differs


class Properties(ABC):
    """The properties that a file offers. `read` loads their values on demand, and works only while the file is open."""

    unit = "edge"  # the word for one edge in messages, such as "edge" or "row"
    names: Sequence[str]
    keys: Sequence[str] = ()  # the properties that hold node names, which `kplex load` does not store a second time

    @abstractmethod
    def read(self, names: Sequence[str]) -> list[Property]: ...

    def spelling_of(self, name: str) -> str | None:
        """The name as the file spells it. Case is ignored, but an exact match is preferred."""
        alike = (other for other in self.names if other.casefold() == name.casefold())
        return name if name in self.names else next(alike, None)

    def likely_weight(self) -> str | None:
        return self.spelling_of("weight")


class PropertiesOfNodes(Properties):
    """The properties of rows, as those of the nodes that `owners` gives for the rows."""

    def __init__(self, of_rows: Properties, owners: NDArray[Any], nodes: int) -> None:
        self.names, self.keys = of_rows.names, of_rows.keys
        self._of_rows, self._owners, self._nodes = of_rows, owners, nodes

    def read(self, names: Sequence[str]) -> list[Property]:
        return [each.first_of_each(self._owners, self._nodes) for each in self._of_rows.read(names)]
