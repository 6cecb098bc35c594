"""A `Table` over rows of text cells with their line numbers, from a delimited file or an Excel sheet."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from kplex_graphdb.data.properties import Property
from kplex_graphdb.errors import Message
from kplex_graphdb.read.cells import typed_values
from kplex_graphdb.read.files.delimited.header import Layout
from kplex_graphdb.read.files.delimited.rows import SPREADSHEET_ERROR, Row
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.contents import is_number
from kplex_graphdb.read.tables.numbering import new_numbering
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Cells, Sample, Table

MAX_GAPS = 20
_ROWS_AT_ONCE = 1 << 15

_IF_RAGGED = Message(
    "Put names that contain the separator in double quotes. If a row lists all of a node's neighbours, give "
    "<format='adjacency'> or <format='sif'>. To read two columns and ignore the others, give <columns>."
)
_IF_SHORT = Message(
    "Correct the row, or start it with `# ` to skip it. Put a second table in a file of its own. If the layout was "
    "misread, give <header=True>, <columns>, <delimiter> or <format='adjacency'>."
)


@dataclass
class RowTable(Table):
    messages: Messages
    rows_from: Callable[[int], Iterator[Row]]  # yields the rows from the given line number on
    layout: Layout = field(default_factory=lambda: Layout(1))
    width: int = 2
    ignores_extra_cells: bool = False
    drops_empty_cells: bool = False  # true for space-separated files, where a short row may be missing any of its cells
    holds_names: bool = True  # false while property columns are read, where an error value such as #N/A is allowed
    after_gaps: list[Row] = field(default_factory=list, init=False)  # rows that follow a blank or comment line

    def __post_init__(self) -> None:
        self.header = self.layout.header

    def rows(self) -> Iterator[Row]:
        return self.rows_from(self.layout.first_line)

    def has_rows(self, number: int, below: int) -> bool:
        """Whether exactly `number` rows follow the line `below`."""
        return sum(1 for _ in itertools.islice(self.rows_from(below + 1), number + 1)) == number

    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        padding = [""] * self.width
        return [(cells + padding)[: self.width] for _, cells in itertools.islice(self.rows(), rows)]

    def is_arrow(self, columns: Sequence[int]) -> bool:
        return False

    def line_with(self, text: str) -> int | None:
        return next((line for line, cells in self.rows() if text in cells), None)

    def blocks(self, columns: Sequence[int], required: int) -> Iterator[list[Cells]]:
        rows = self.checked(self.rows(), columns, required, self.layout.first_line)
        while some := list(itertools.islice(rows, _ROWS_AT_ONCE)):
            yield list(map(list, zip(*some, strict=True)))

    def properties(self, columns: Sequence[int], key: int) -> list[Property]:
        numberings = [new_numbering(self.is_arrow(columns), is_text=False) for _ in columns]
        for _, *block in replace(self, holds_names=False).blocks([key, *columns], required=1):
            for numbering, cells in zip(numberings, block, strict=True):
                numbering.add([cells])
        return [
            Property(typed_values(cells.tolist(), is_typed=False) if cells.dtype == object else cells, codes)
            for cells, codes in (numbering.finish() for numbering in numberings)
        ]

    def checked(
        self, rows: Iterable[Row], columns: Sequence[int], required: int, first_line: int
    ) -> Iterator[list[str]]:
        """Yield each row's cells in `columns`, of which the first `required` must be filled. Raises on a malformed row.

        Also records the first `MAX_GAPS` rows that follow skipped lines in `after_gaps`.
        """
        least, expected = max(columns) + 1, first_line
        for line, cells in rows:
            if line > expected > self.layout.first_line and len(self.after_gaps) < MAX_GAPS:
                self.after_gaps.append((line, cells))
            expected = line + 1
            if cells == self.header:  # concatenated files repeat the header
                continue
            padded = cells if len(cells) >= least else cells + [""] * least
            wanted = [padded[column] for column in columns]
            if "" in wanted[:required]:
                raise self._lacks_a_name(line, cells, columns[0], required)
            if len(cells) != self.width and not self.ignores_extra_cells and not self._has_optional_cells(cells):
                raise self.messages.error(
                    f"this row has {len(cells)} cells ({_shown(cells)}) where others have {self.width}. " + _IF_RAGGED,
                    line,
                )
            if self.holds_names and "#" in "".join(wanted) and any(map(SPREADSHEET_ERROR.match, wanted)):
                raise self.messages.error(
                    f"a spreadsheet's error value is in place of a name ({_shown(cells)}). Correct that cell.", line
                )
            yield wanted

    def _lacks_a_name(self, line: int, cells: list[str], key: int, required: int) -> Exception:
        if required == 1:
            return self.empty_cell(key, line)
        return self.messages.error(f"an edge needs two names, and this row has {_shown(cells)}. " + _IF_SHORT, line)

    def _has_optional_cells(self, cells: list[str]) -> bool:
        """Whether a row of another width is acceptable, as when only some rows have a weight.

        A larger difference may mean a name that was split at a separator, or an adjacency list.
        """
        if len(cells) < self.width:
            return bool(self.header) or not self.drops_empty_cells or self.width == 3
        return not self.header and len(cells) == self.width + 1 and is_number(cells[-1])


def _shown(cells: list[str]) -> str:
    return ", ".join(repr(cell[:40]) for cell in cells[:6]) + (", ..." if len(cells) > 6 else "")
