"""The read-only interface that a pull uses to run statements, either over Bolt or through the plugin."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

Parameters = Mapping[str, Any]
Records = Sequence[Sequence[Any]]


class Reader(ABC):
    @abstractmethod
    def records(self, text: str, parameters: Parameters | None = None) -> Records:
        """The rows of one statement."""

    def batches(self, text: str, parameters: Iterable[Parameters]) -> Iterator[tuple[Parameters, Records]]:
        """Run one statement for each set of parameters, and yield `(parameters, rows)` in order.

        An implementation may read ahead, taking the next few sets of parameters before it yields a result.
        """
        return ((each, self.records(text, each)) for each in parameters)

    def reconnected(self) -> AbstractContextManager["Reader"]:
        """A reader for the same database, for a statement that may run long after the pull."""
        return nullcontext(self)

    def column(self, text: str, /, **parameters: Any) -> list[Any]:
        return [record[0] for record in self.records(text, parameters)]

    def value(self, text: str, /, **parameters: Any) -> Any:
        [value] = self.column(text, **parameters)
        return value
