"""The interface that every table implements, whatever its storage format."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

from kplex_graphdb.data.properties import Property
from kplex_graphdb.data.read_options import ColumnName
from kplex_graphdb.errors import InputError, Message
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.support.did_you_mean import suggestion

Cells = Any  # a block of one column: a list, or an Arrow array. An empty cell is "".
Sample = list[list[str]]

SAMPLE_ROWS = 400


class Table(ABC):
    messages: Messages
    header: list[str] | None
    width: int

    @abstractmethod
    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        """The first rows as text, each with `width` cells."""

    @abstractmethod
    def blocks(self, columns: Sequence[int], required: int) -> Iterator[list[Cells]]:
        """Yield these columns, a block of rows at a time. An empty cell in the first `required` columns is an error."""

    @abstractmethod
    def is_arrow(self, columns: Sequence[int]) -> bool:
        """Whether the blocks of these columns are Arrow arrays."""

    @abstractmethod
    def properties(self, columns: Sequence[int], key: int) -> list[Property]:
        """These columns as typed values, for the same rows as `blocks`. `key` is a column that has no empty cell."""

    def holds_text(self, column: int) -> bool:
        """Whether the column's type is text, so that "7" is not parsed as an integer. A text file has no types."""
        return False

    def line_with(self, text: str) -> int | None:
        """The number of the first line with a cell equal to `text`, if known. It is for error messages."""
        return None

    def label(self, column: int) -> str:
        """The column as `--columns` takes it: its name, or its number from 1 if it has no name."""
        name = self.header[column] if self.header and column < len(self.header) else ""
        return name or str(column + 1)

    def column(self, wanted: ColumnName) -> int:
        """The position of a column that is given by its name, in upper or lower case, or by its number from 1."""
        header, name = self.header or [], str(wanted)
        if name.isascii() and name.isdecimal() and len(name) < 9 and not self.is_named_by_numbers():
            if 0 < int(name) <= max(self.width, 2):
                return int(name) - 1
            raise self.messages.error(f"there is no column {name}. They are numbered from 1 to {self.width}.")
        for names in (header, [cell.casefold() for cell in header]):
            for spelling in (name, name.casefold(), name.casefold().lstrip("#")):
                if spelling in names:
                    return names.index(spelling)
        is_list = "," in name and set(name.split(",")) <= set(header)
        advice = Message("To give several columns, repeat <via>.") if is_list else suggestion(name, header)
        raise self.messages.error(Message("there is no column {!r}. {}", name, advice))

    def empty_cell(self, column: int, row: int) -> InputError:
        return self.messages.error(
            f"the column {self.label(column)} is empty here. Remove the rows that lack a node's name.", row
        )

    def is_named_by_numbers(self) -> bool:
        """Whether the columns are named 0, 1 and so on, as in a data frame made from an array."""
        return False
