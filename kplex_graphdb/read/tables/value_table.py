"""A table of Python objects: a list of dicts, or a data frame that Arrow cannot hold."""

import math
import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.data.properties import Property
from kplex_graphdb.read.cells import property_of
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Cells, Sample, Table

EXACT_FLOATS = 2**53


def as_cell(value: Any) -> Any:
    """The value as a node name, or "" if it is missing.

    A float such as 2.0 becomes an integer. A float too large to be exact becomes text in scientific notation,
    which is refused as a name.
    """
    if isinstance(value, float):
        if not math.isfinite(value):
            return ""
        return f"{value:.14E}" if abs(value) >= EXACT_FLOATS else int(value) if value.is_integer() else float(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    if value is None or isinstance(value, str | tuple):
        return "" if value is None else value
    return str(value)  # so that JSON and Neo4j can hold it


def as_text(value: Any) -> str:
    return str(as_cell(value))


@dataclass
class ValueTable(Table):
    messages: Messages
    header: list[str]
    values: Callable[[int, int | None], list[Any]]  # (column, row limit or None) -> that column's values

    def __post_init__(self) -> None:
        self.width = len(self.header)

    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        columns = (map(as_text, self.values(column, rows)) for column in range(self.width))
        return list(map(list, zip(*columns, strict=True)))

    def is_arrow(self, columns: Sequence[int]) -> bool:
        return False

    def holds_text(self, column: int) -> bool:
        return True  # a value that is text stays text

    def is_named_by_numbers(self) -> bool:
        return "0" in self.header

    def blocks(self, columns: Sequence[int], required: int) -> Iterator[list[Cells]]:
        block = [list(map(as_cell, self.values(column, None))) for column in columns]
        for column, cells in zip(columns[:required], block, strict=False):
            if "" in cells:
                raise self.empty_cell(column, cells.index("") + 1)
        yield block

    def properties(self, columns: Sequence[int], key: int) -> list[Property]:
        return [property_of(self.values(column, None), is_typed=True) for column in columns]


def table_of_dicts(messages: Messages, rows: Sequence[Mapping[Any, Any]]) -> ValueTable:
    names = list(dict.fromkeys(name for row in rows for name in row))
    return ValueTable(messages, list(map(str, names)), lambda at, most: [row.get(names[at]) for row in rows[:most]])
