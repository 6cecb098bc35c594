"""A table's columns as the properties of its rows."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.tables.contents import is_number
from kplex_graphdb.read.tables.decode import Rows
from kplex_graphdb.read.tables.table import Table

_IMPORT_TYPE = re.compile(r"(?i)(?<=.):(?:int|long|float|double|boolean|string|date|(?:local)?datetime)$")


class Columns(Properties):
    """Without a header, the columns are named `column1` and so on, but the third is `weight` unless it is a key."""

    unit = "row"

    def __init__(self, table: Table, keys: Sequence[int], rows: Rows) -> None:
        self._table, self.rows, names = table, rows, list[str]()
        for column in range(table.width if table.header else max(table.width, 3)):
            name = _IMPORT_TYPE.sub("", table.header[column]) if table.header and table.header[column:] else ""
            name = "weight" if not table.header and column == 2 and column not in keys else name
            names.append(name if name and name not in names else f"column{column + 1}")
        index = [0] if table.header and not table.header[0] else []  # the row numbers that R and pandas write
        self.names, self.keys = names, [names[column] for column in (*keys, *index) if column < len(names)]

    def read(self, names: Sequence[str]) -> list[Property]:
        return [each.of(self.rows) for each in self._table.properties(list(map(self.names.index, names)))]

    def likely_weight(self) -> str | None:
        """The column `weight`, or else the first beside the ends, if its first cells are numbers."""
        name = super().likely_weight() or next((name for name in self.names if name not in self.keys), None)
        if name is None or (column := self.names.index(name)) >= self._table.width:
            return None
        cells = {row[column] for row in self._table.sample()} - MISSING
        return name if cells and all(map(is_number, cells)) else None

    def directions(self) -> NDArray[np.bool_] | bool:
        """Which rows are directed: all, unless a column `Type` says otherwise, as in Gephi's tables."""
        column = next((at for at, name in enumerate(self.names) if name.casefold() == "type"), None)
        if column is None or not {row[column].lower() for row in self._table.sample()} <= {"directed", "undirected"}:
            return True
        [types] = self.read([self.names[column]])
        return np.array([str(value).lower() != "undirected" for value in types.values], bool)[types.codes]
