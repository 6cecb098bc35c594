"""A table of Python objects: a list of dicts, or a data frame that Arrow cannot hold."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.data.properties import Property
from kplex_graphdb.read.cells import as_cell, as_text, property_of
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.numbering import Cells
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Sample, Table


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

    def holds_text(self, column: int) -> bool:
        return True  # a value that is text stays text

    def blocks(self, columns: Sequence[int], are_ends: bool) -> Iterator[list[Cells]]:
        yield [list(map(as_cell, self.values(column, None))) for column in columns]

    def properties(self, columns: Sequence[int]) -> list[Property]:
        return [property_of(self.values(column, None), is_typed=True) for column in columns]


def table_of_dicts(messages: Messages, rows: Sequence[Mapping[Any, Any]]) -> ValueTable:
    names = list(dict.fromkeys(name for row in rows for name in row))
    return ValueTable(messages, list(map(str, names)), lambda at, most: [row.get(names[at]) for row in rows[:most]])
