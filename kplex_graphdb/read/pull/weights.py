"""Pulling the weights of relationships."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.read.weights import Numbers, as_numbers, checked


def weight_of(expression: str) -> str:
    """`collect` would leave out a null, so a missing weight becomes an empty list."""
    return f"coalesce({expression}, [])"


def checked_weights(
    cells: Sequence[Any],
    rows: NDArray[np.intp],
    name: str,
    names: Column,
    ends: NDArray[Any],
    cure: Callable[[list[Any]], str],
) -> Numbers:
    """The weights in these rows of `cells`. `ends` has the nodes of those rows."""

    def cell_of(row: int) -> Any:
        return None if (cell := cells[rows[row]]) == [] else cell

    return checked(as_numbers(cells)[rows], name, names, ends, cell_of, cure)
