"""Giving each distinct cell of Arrow arrays a number. Memory use is the distinct names plus 4 bytes a cell."""

import itertools
from array import array
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kplex_graphdb.data.names import name_array, number_integers
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import BYTES_PER_TEXT_NAME, USE_A_PART, expected_bytes, require_memory

_MIN_BUFFERED_CELLS = 1 << 20  # text cells are buffered until there are at least this many
_BUFFERED_PER_NAME = 3  # each batch rehashes all known names, so the batch size grows in proportion to them
_MAX_DIGITS = 18
_NAMES_AT_ONCE = 1 << 16


class ArrowNumbering:
    """Stores cells as integers while all are plain integers. At the first other cell, converts them all to text."""

    def __init__(self, is_text: bool) -> None:
        self._integers: array[int] | None = None if is_text else array("I")  # an `array` grows in place
        self._names = pa.nulls(0, pa.large_string())
        self._buffer: list[Any] = []
        self._codes = array("I")

    def add(self, columns: list[Any]) -> None:
        if self._integers is not None:
            numbers = [_plain_integers(column) for column in columns]
            if all(column is not None for column in numbers):
                self._add_integers(np.column_stack(numbers))  # type: ignore[arg-type]
                return
            so_far, self._integers = np.frombuffer(self._integers, self._integers.typecode), None
            for at in range(0, len(so_far), _MIN_BUFFERED_CELLS):
                self._add_text(_from_numpy(so_far[at : at + _MIN_BUFFERED_CELLS]).cast(pa.large_string()))
        rows, cells = len(columns[0]), pa.concat_arrays([column.cast(pa.large_string()) for column in columns])
        row_by_row = np.arange(len(cells)).reshape(len(columns), rows).T.reshape(-1)
        self._add_text(pc.take(cells, _from_numpy(row_by_row), boundscheck=False) if len(columns) > 1 else cells)

    def finish(self) -> tuple[NDArray[Any], Codes]:
        if self._integers is not None:
            pa.default_memory_pool().release_unused()
            names, codes = number_integers(np.frombuffer(self._integers, self._integers.typecode), overwrite=True)
            return names, codes.astype(np.uint32, copy=False)
        progress.listener().step("number names")
        self._look_up()
        pieces = (
            self._names.slice(at, _NAMES_AT_ONCE).to_pylist() for at in range(0, len(self._names), _NAMES_AT_ONCE)
        )
        names = name_array(itertools.chain.from_iterable(pieces))
        del self._names
        pa.default_memory_pool().release_unused()
        return names, np.frombuffer(self._codes, np.uint32)

    def _add_integers(self, numbers: NDArray[np.int64]) -> None:
        assert self._integers is not None
        if self._integers.typecode == "I" and numbers.size and not 0 <= numbers.min() <= numbers.max() < 2**32:
            self._integers = array("q", self._integers)
        self._integers.frombytes(numbers.astype(self._integers.typecode).tobytes())
        self._require_room(len(self._integers))

    def _add_text(self, cells: Any) -> None:
        self._buffer.append(cells)
        if sum(map(len, self._buffer)) >= max(_MIN_BUFFERED_CELLS, _BUFFERED_PER_NAME * len(self._names)):
            self._look_up()

    def _look_up(self) -> None:
        """Number the buffered cells. The known names are encoded first, so that they keep their numbers."""
        cells = [chunk for chunk in (self._names, *self._buffer) if len(chunk)]
        if cells:
            encoded = pc.dictionary_encode(pa.chunked_array(cells)).chunks
            for chunk in encoded[bool(len(self._names)) :]:
                self._codes.frombytes(as_numpy(chunk.indices, np.uint32).tobytes())
            self._names, self._buffer = encoded[-1].dictionary, []
            self._require_room(len(self._codes))

    def _require_room(self, cells: int) -> None:
        """Raise if there is not enough memory to build a graph from the cells read so far, at two cells an edge."""
        needed = expected_bytes(len(self._names), cells // 2) - 4 * cells + BYTES_PER_TEXT_NAME * len(self._names)
        require_memory(needed, f"The table, at {cells:,} cells so far,", USE_A_PART)


def as_numpy(column: Any, kind: Any) -> NDArray[Any]:
    """A NumPy view of an Arrow array that has no nulls. Arrow's own conversions would import pandas, if installed."""
    return np.frombuffer(column.buffers()[1] or b"", kind, len(column), column.offset * np.dtype(kind).itemsize)


def _from_numpy(numbers: NDArray[Any]) -> Any:
    return pa.Array.from_buffers(
        pa.int64(), len(numbers), [None, pa.py_buffer(np.ascontiguousarray(numbers, np.int64))]
    )


def _plain_integers(column: Any) -> NDArray[np.int64] | None:
    """The cells as int64, or None unless each is an integer or an integer's exact text (not `007`, `+7` or `0x7`)."""
    if pa.types.is_int64(column.type):
        return as_numpy(column, np.int64)
    if not len(column):
        return np.empty(0, np.int64)
    kind = np.dtype(np.int64 if pa.types.is_large_string(column.type) else np.int32)
    starts = np.frombuffer(column.buffers()[1], kind, len(column) + 1, column.offset * kind.itemsize)
    lengths, text = np.diff(starts), np.frombuffer(column.buffers()[2] or b"", np.uint8)
    if lengths.min() == 0 or lengths.max() > _MAX_DIGITS or (text[starts[0] : starts[-1]] - ord("0")).max() > 9:
        return None
    return (
        None if ((text[starts[:-1]] == ord("0")) & (lengths > 1)).any() else as_numpy(column.cast(pa.int64()), np.int64)
    )
