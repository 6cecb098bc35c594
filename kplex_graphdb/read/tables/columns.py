"""A table's columns as the properties of its rows."""

import re
from collections.abc import Sequence

from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.read.tables.table import Table

_IMPORT_TYPE = re.compile(r"(?i)(?<=.):(?:int|long|float|double|boolean|string|date|(?:local)?datetime)$")


class Columns(Properties):
    """Without a header, the third is `weight` and the others are `column4` and so on."""

    def __init__(self, table: Table, keys: Sequence[int]) -> None:
        self._table, self._key, names = table, keys[0], list[str]()
        for column in range(table.width if table.header else max(table.width, 3)):
            name = _IMPORT_TYPE.sub("", table.header[column]) if table.header and table.header[column:] else ""
            name = "weight" if not table.header and column == 2 and column not in keys else name
            names.append(name if name and name not in names else f"column{column + 1}")
        self.names, self.keys = names, [names[column] for column in keys if column < len(names)]

    def read(self, names: Sequence[str]) -> list[Property]:
        return self._table.properties(list(map(self.names.index, names)), self._key)
