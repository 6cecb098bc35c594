"""Giving each distinct cell of some columns a number, a block of rows at a time. The columns share one numbering."""

import itertools
from array import array
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.names import name_array

Cells = Any  # a block of one column: a list, or an Arrow array. An empty cell is "".
Codes = NDArray[np.uint32]  # for each cell, the position of its value


class Numbering(Protocol):
    def add(self, columns: list[Cells]) -> None: ...

    def finish(self) -> tuple[NDArray[Any], Codes]:
        """Return the distinct cells (text in order of first use), and each cell's position among them, row by row."""
        ...


class ListNumbering:
    """Numbers Python lists without Arrow, which takes longer to import than a small file takes to read."""

    def __init__(self) -> None:
        self._place: dict[Any, int] = {}
        self._codes = array("I")

    def add(self, columns: list[Cells]) -> None:
        place, cells = self._place, itertools.chain.from_iterable(zip(*columns, strict=True))
        self._codes.extend([place.setdefault(cell, len(place)) for cell in cells])

    def finish(self) -> tuple[NDArray[Any], Codes]:
        return name_array(self._place), np.frombuffer(self._codes, np.uint32)


def new_numbering(is_arrow: bool, is_text: bool) -> Numbering:
    if not is_arrow:
        return ListNumbering()
    from kplex_graphdb.read.tables.arrow_numbering import ArrowNumbering

    return ArrowNumbering(is_text)
