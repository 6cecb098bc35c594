"""In-memory tables: pandas, Polars, Arrow, and lists of dicts."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.data.properties import Property
from kplex_graphdb.errors import refusal
from kplex_graphdb.read.cells import as_cell, as_text, property_of
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.numbering import Cells
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Sample, Table


@dataclass
class ValueTable(Table):
    """A table of Python objects: a list of dicts, or a data frame that Arrow cannot hold."""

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


def is_table(given: Any) -> bool:
    if isinstance(given, list):
        return bool(given) and isinstance(given[0], Mapping)
    return _is_pandas(given) or (hasattr(given, "__arrow_c_stream__") and hasattr(given, "schema"))


def _is_pandas(given: Any) -> bool:
    return "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].DataFrame)


def table_of(given: Any, messages: Messages, cure: str) -> Table:
    if not is_table(given) or (isinstance(given, list) and not all(isinstance(row, Mapping) for row in given)):
        expected = "Expected a pandas, Polars or Arrow table, or a list of dicts"
        raise refusal("{}, not {}. {}", expected, type(given).__name__, cure)
    if isinstance(given, list):
        return table_of_dicts(messages, given)
    import pyarrow as pa

    from kplex_graphdb.read.tables.arrow_table import ArrowTable

    if not _is_pandas(given):
        try:
            table = pa.table(given)
        except pa.ArrowException as error:
            raise messages.error(f"Arrow cannot hold a column ({error}). Drop it, or cast it to text.") from None
    else:
        frame = given.reset_index(allow_duplicates=True) if any(given.index.names) else given  # as after a groupby
        header, columns = list(map(str, frame.columns)), [frame.iloc[:, i] for i in range(frame.shape[1])]
        try:
            table = pa.table([pa.array(column, from_pandas=True) for column in columns], names=header)
        except (pa.ArrowException, OverflowError):  # a column mixes types
            return ValueTable(messages, header, lambda at, most: _values(columns[at].iloc[:most]))
    return ArrowTable(messages, table.schema, lambda chosen, rows: table.select(chosen).to_reader(rows))


def _values(series: Any) -> list[Any]:
    return series.astype(object).where(series.notna(), None).tolist()
