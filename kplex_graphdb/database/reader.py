"""What a pull needs of a database: to run statements that read. They may go over Bolt, or through the plugin."""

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
        """One statement with each of these, in their order. The next few may be taken before one's rows are given."""
        return ((each, self.records(text, each)) for each in parameters)

    def again(self) -> AbstractContextManager["Reader"]:
        """The same database, for a statement that may come long after the others."""
        return nullcontext(self)

    def column(self, text: str, /, **parameters: Any) -> list[Any]:
        return [record[0] for record in self.records(text, parameters)]

    def value(self, text: str, /, **parameters: Any) -> Any:
        [value] = self.column(text, **parameters)
        return value
