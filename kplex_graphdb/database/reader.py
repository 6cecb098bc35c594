"""What a pull needs of a database: to run statements that read. They may go over Bolt, or through the plugin."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any


class Reader(ABC):
    @abstractmethod
    def records(self, text: str, parameters: Mapping[str, Any] | None = None) -> Sequence[Sequence[Any]]:
        """The rows of one statement."""

    def again(self) -> AbstractContextManager["Reader"]:
        """The same database, for a statement that may come long after the others."""
        return nullcontext(self)

    def column(self, text: str, /, **parameters: Any) -> list[Any]:
        return [record[0] for record in self.records(text, parameters)]

    def value(self, text: str, /, **parameters: Any) -> Any:
        [value] = self.column(text, **parameters)
        return value
