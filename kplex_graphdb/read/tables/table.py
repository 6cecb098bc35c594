"""The interface that every table implements, whatever its storage format."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from kplex_graphdb.data.properties import Property
from kplex_graphdb.data.read_options import ColumnName
from kplex_graphdb.errors import Message
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.numbering import Cells, Codes, new_numbering
from kplex_graphdb.read.tables.spellings import folded
from kplex_graphdb.support.did_you_mean import suggestion

Sample = list[list[str]]

SAMPLE_ROWS = 400
_MAX_LISTED = 12


class Table(ABC):
    messages: Messages
    header: list[str] | None
    width: int
    is_typed = True  # whether its columns have types. Those of a text file or a sheet have none
    is_arrow = False  # whether its blocks are Arrow arrays

    @abstractmethod
    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        """The first rows as text, each with `width` cells."""

    @abstractmethod
    def blocks(self, columns: Sequence[int], are_ends: bool) -> Iterator[list[Cells]]:
        """Yield these columns, a block of rows at a time. `are_ends` says that they are the two ends of edges."""

    @abstractmethod
    def properties(self, columns: Sequence[int]) -> list[Property]:
        """These columns as typed values, for the same rows as `blocks`."""

    def holds_text(self, column: int) -> bool:
        """Whether the column's type is text, so that "7" is not parsed as an integer."""
        return False

    def line_of(self, row: int) -> int:
        """The number by which a message names a row of `blocks`, which are counted from 0."""
        return row + 1

    def numbered(self, id_spaces: Sequence[Sequence[int]]) -> list[tuple[NDArray[Any], Codes]]:
        """Read the table once. For each set of columns, return its distinct cells, and a code for each cell."""
        numberings = [new_numbering(self.is_arrow, any(map(self.holds_text, space))) for space in id_spaces]
        for block in self.blocks([column for space in id_spaces for column in space], len(id_spaces[0]) == 2):
            cells = iter(block)
            for numbering, space in zip(numberings, id_spaces, strict=True):
                numbering.add([next(cells) for _ in space])
        return [numbering.finish() for numbering in numberings]

    def label(self, column: int) -> str:
        """The column as `--columns` takes it: its name, or its number from 1 if it has no name."""
        name = self.header[column] if self.header and column < len(self.header) else ""
        return name or str(column + 1)

    def first_labels(self) -> str:
        """The columns, as a message lists them."""
        return ", ".join(map(self.label, range(min(self.width, _MAX_LISTED))))

    def column(self, wanted: ColumnName) -> int:
        """The position of a column that is given by its name, in upper or lower case, or by its number from 1."""
        header, name = self.header or [], str(wanted)
        is_named_by_numbers = self.is_typed and "0" in header  # as is a data frame that was made from an array
        if name.isascii() and name.isdecimal() and len(name) < 9 and not is_named_by_numbers:
            if 0 < int(name) <= max(self.width, 2):
                return int(name) - 1
            raise self.messages.error(f"there is no column {name}. They are numbered from 1 to {self.width}.")
        for names in (header, list(map(folded, header))):
            for spelling in (name, folded(name), folded(name).lstrip("#")):
                if spelling in names:
                    return names.index(spelling)
        is_list = "," in name and set(name.split(",")) <= set(header)
        advice = Message("To give several columns, repeat <via>.") if is_list else suggestion(name, header)
        raise self.messages.refusal("there is no column {!r}. {}", name, advice)
