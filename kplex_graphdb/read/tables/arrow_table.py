"""A table whose columns have names and types: Parquet, Arrow, or a data frame."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kplex_graphdb.data.properties import Property
from kplex_graphdb.read.cells import EXACT_FLOATS, as_text, property_of
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.arrow_numbering import as_numpy
from kplex_graphdb.read.tables.numbering import Cells
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Sample, Table

_ROWS_AT_ONCE = 1 << 17
_NUMBERS = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)


@dataclass
class ArrowTable(Table):
    messages: Messages
    schema: Any
    batches: Callable[[list[int], int], Iterable[Any]]  # record batches of these columns, if possible of so many rows
    is_arrow = True

    def __post_init__(self) -> None:
        self.header, self.width = list(self.schema.names), len(self.schema.names)

    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        sample: Sample = []
        for batch in self.batches(list(range(self.width)), max(rows, 1)):
            columns = [self._shown(column) for column in batch.slice(0, rows - len(sample)).columns]
            sample += map(list, zip(*columns, strict=True))
            if len(sample) == rows:
                break
        return sample

    def holds_text(self, column: int) -> bool:
        kind = self.schema.types[column]
        return _is_text(getattr(kind, "value_type", kind))  # of a list or a dictionary

    def blocks(self, columns: Sequence[int], are_ends: bool) -> Iterator[list[Cells]]:
        distinct = list(dict.fromkeys(columns))
        for batch in self.batches(distinct, _ROWS_AT_ONCE):
            yield [_as_names(batch.column(distinct.index(column))) for column in columns]

    def properties(self, columns: Sequence[int]) -> list[Property]:
        distinct = list(dict.fromkeys(columns))
        batches = list(self.batches(distinct, _ROWS_AT_ONCE))
        return [
            _property(pa.chunked_array([batch.column(distinct.index(i)) for batch in batches], self.schema.types[i]))
            for i in columns
        ]

    @staticmethod
    def _shown(column: Any) -> list[str]:
        """The cells as text, for a sample."""
        if pa.types.is_temporal(column.type):  # a placeholder, since Python's types cannot hold every Arrow time
            return ["00:00"] * len(column)
        return list(map(as_text, column.to_pylist()))


def _property(column: Any) -> Property:
    """The column as a `Property`. If Arrow can find its distinct values, only those are converted to Python objects."""
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.timestamp("us", column.type.tz), safe=False)
    if pa.types.is_float32(column.type):  # convert through text: a direct cast would turn 0.7 into 0.69999999
        column = column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_dictionary(column.type):
        return property_of(column.to_pylist(), is_typed=True)
    try:
        encoded = pc.dictionary_encode(column, null_encoding="encode").combine_chunks()
    except pa.ArrowNotImplementedError:  # lists and the like
        return property_of(column.to_pylist(), is_typed=True)
    return property_of(encoded.dictionary.to_pylist(), is_typed=True).of(as_numpy(encoded.indices, np.int32))


def _is_text(kind: Any) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.string_view())


def _as_names(column: Any) -> Any:
    """The column as int64 if every cell is an integer that fits (2.0 counts), otherwise as text with "" for null."""
    if pa.types.is_dictionary(column.type):
        values = column.dictionary
        column = (values.cast(pa.large_string()) if _is_text(values.type) else values).take(column.indices)
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float64())
        column = pc.if_else(pc.is_nan(column), None, column)
    is_inexact = pa.types.is_floating(column.type) and (pc.max(pc.abs(column)).as_py() or 0) >= EXACT_FLOATS
    if any(test(column.type) for test in _NUMBERS) and not is_inexact:
        with suppress(pa.ArrowInvalid):  # a fraction, or too large
            column = column.cast(pa.int64())
    if column.type == pa.int64() and not column.null_count:
        return column
    if _is_text(column.type) or pa.types.is_integer(column.type):
        return column.cast(pa.large_string()).fill_null("")
    return pa.array(list(map(as_text, column.to_pylist())), pa.large_string())
