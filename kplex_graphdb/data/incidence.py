"""A table read with `--via`, such as accounts and their phones, or a two-mode matrix, before its keys are linked."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import distinct, packed, unpacked
from kplex_graphdb.data.properties import Properties, Property


class SharedColumn(NamedTuple):
    """The values in a column. A row has none if its cell is empty, and several if the cell holds a list."""

    name: str
    values: NDArray[Any]  # the distinct values
    codes: NDArray[Any]  # for each use of a value, its position in `values`,
    rows: NDArray[Any] | slice = slice(None)  # and the row that has it


@dataclass(frozen=True, eq=False)
class Incidence:
    key_column: str  # the name of the key column
    names: NDArray[Any]  # its distinct values, which become the graph's nodes
    key_codes: NDArray[Any]  # for each row, the position of its key in `names`
    columns: list[SharedColumn]  # equal values in different columns are different shared nodes
    captions: NDArray[Any] | None = None
    properties: Properties | None = None  # of the rows
    node_properties: Properties | None = None  # of the keys

    def pairs(self, column: SharedColumn, rows: NDArray[np.bool_] | None = None) -> NDArray[np.int64]:
        """The distinct (key position, value position) pairs in the rows that the mask `rows` selects, sorted."""
        pairs = packed(self.key_codes[column.rows], column.codes)
        return np.column_stack(unpacked(distinct(pairs if rows is None else pairs[rows[column.rows]])))

    def of_keys(self, column: Property) -> Property:
        return column.first_of_each(self.key_codes, len(self.names))

    def describes_keys(self, column: Property) -> bool:
        """Whether each key has at most one distinct value in this column."""
        return not column.disagrees(self.key_codes, len(self.names)).any()
