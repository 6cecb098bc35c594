"""Compact columns of one value per node, such as its name. Text is packed, as a Python string takes 60 bytes more."""

from abc import ABC, abstractmethod
from array import array
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

_NULL = b"\xff"  # stands for None: this byte never occurs in UTF-8


class PackedColumn(ABC):
    """A read-only array of strings that creates each Python string only when it is accessed."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _values(self, positions: NDArray[np.int64]) -> list[Any]: ...

    def __getitem__(self, index: Any) -> NDArray[Any]:
        """The values as an object array. `index` is a slice, or a list or array of positions of any shape."""
        wanted = np.arange(*index.indices(len(self))) if isinstance(index, slice) else np.asarray(index, np.int64)
        if wanted.size > len(self):
            return self[:][wanted]
        return np.fromiter(self._values(wanted.reshape(-1)), object, wanted.size).reshape(wanted.shape)

    def tolist(self) -> list[Any]:
        return self._values(np.arange(len(self)))


Column = NDArray[Any] | PackedColumn


@dataclass(frozen=True, eq=False)
class Texts(PackedColumn):
    """Strings and nulls, concatenated in one UTF-8 buffer."""

    utf8: bytearray
    start: NDArray[np.int64]  # value i is utf8[start[i] : start[i + 1]]

    def __len__(self) -> int:
        return len(self.start) - 1

    def _values(self, positions: NDArray[np.int64]) -> list[Any]:
        spans = map(slice, self.start[positions].tolist(), self.start[positions + 1].tolist())
        return [None if (own := self.utf8[span]) == _NULL else own.decode(errors="surrogatepass") for span in spans]


@dataclass(frozen=True, eq=False)
class Prefixed(PackedColumn):
    """Strings that differ only in the number at their end."""

    prefix: str
    numbers: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.numbers)

    def _values(self, positions: NDArray[np.int64]) -> list[Any]:
        return [f"{self.prefix}{number}" for number in self.numbers[positions].tolist()]


class ColumnBuilder:
    """Builds a packed column of 64-bit integers, or of strings and nulls. Any other mix is kept as Python objects."""

    def __init__(self) -> None:
        self._integers, self._utf8, self._start, self._others = array("q"), bytearray(), array("q", [0]), list[Any]()
        self.types: set[type] = set()

    def extend(self, values: list[Any]) -> None:
        types = self.types | set(map(type, values))
        if types == {int}:
            self._integers.fromlist(values)
        elif types <= {str, type(None)}:
            self._add_texts(values, has_nulls=types != {str})
        else:
            self._others = self._others or self.finish().tolist()
            self._others += values
        self.types = types

    def _add_texts(self, values: list[Any], has_nulls: bool) -> None:
        if not has_nulls and (text := "".join(values)).isascii():
            utf8 = text.encode()
        else:
            values = [_NULL if value is None else value.encode(errors="surrogatepass") for value in values]
            utf8 = b"".join(values)
        ends = len(self._utf8) + np.fromiter(map(len, values), np.int64, len(values)).cumsum()
        self._start.frombytes(ends.tobytes())
        self._utf8 += utf8

    def finish(self) -> Column:
        if self._others:
            return np.fromiter(self._others, object)
        if self._integers:
            return np.frombuffer(self._integers, np.int64)
        return Texts(self._utf8, np.frombuffer(self._start, np.int64))
