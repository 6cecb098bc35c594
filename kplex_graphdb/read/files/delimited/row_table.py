"""A `Table` over rows of text cells with their line numbers, from a delimited file or an Excel sheet."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from kplex_graphdb.data.properties import Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import Message
from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.files.delimited.extent import FOOTER_ROWS, footer_start
from kplex_graphdb.read.files.delimited.header import Layout
from kplex_graphdb.read.files.delimited.rows import Row, trimmed
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.contents import is_number
from kplex_graphdb.read.tables.decode import decode_property
from kplex_graphdb.read.tables.numbering import Cells
from kplex_graphdb.read.tables.table import SAMPLE_ROWS, Sample, Table

MAX_GAPS = 20

_QUOTE = "Give each row all its cells, and put those that contain the separator in double quotes."
_IF_RAGGED = Message(
    " If a row lists all of a node's neighbours, give <format='adjacency'> or <format='sif'>. To read two columns and "
    "ignore the others, give <columns>."
)
_IF_SHORT = Message(
    "Correct the row, or start it with `# ` to skip it. Put a second table in a file of its own. If the layout was "
    "misread, give <header=True>, <columns>, <delimiter> or <format='adjacency'>."
)


@dataclass
class RowTable(Table):
    messages: Messages
    stored: Sequence[Row] = ()
    layout: Layout = field(default_factory=lambda: Layout(1))
    width: int = 2
    fields: int = 0  # how many cells most rows have, counting empty ones at the end; 0 in a sheet, where none can shift
    options: ReadOptions = field(default_factory=ReadOptions)
    drops_empty_cells: bool = False  # true for space-separated files, where a short row may be missing any of its cells
    after_gaps: list[Row] = field(default_factory=list, init=False)  # rows that follow a blank or comment line
    ragged: set[int] = field(default_factory=set, init=False)  # the lines of the rows that may have shifted
    is_typed = False

    def __post_init__(self) -> None:
        self.header = self.layout.header

    def rows_from(self, line: int) -> Iterator[Row]:
        return (row for row in self.stored if row[0] >= line)

    def laid_out(self, layout: Layout, options: ReadOptions) -> Self:
        """Return the table with this layout, and with its number of columns taken from the header or from the rows."""
        table = replace(self, layout=layout, options=options)
        widths = Counter(len(cells) for _, cells in table.first_rows() if len(cells) > 1)
        width = max(widths, key=int if options.columns or options.via else widths.__getitem__, default=2)
        table.width = max(len(layout.header or ()) or width, 2)
        return table

    def mention_odd_rows(self) -> None:
        what = "has too many or too few cells, so they may be in the wrong columns"
        self.messages.note_lines(self.ragged, what, _QUOTE)

    def rows(self) -> Iterator[Row]:
        return trimmed(self.rows_from(self.layout.first_line))

    def first_rows(self, count: int = SAMPLE_ROWS) -> list[Row]:
        rows = list(itertools.islice(self.rows(), count + FOOTER_ROWS))
        return rows[: min(count, footer_start(rows))]

    def count_rows(self, below: int, most: int) -> int:
        """How many rows follow the line `below`. Counting may stop above `most`."""
        return sum(1 for _ in itertools.islice(self.rows_from(below + 1), most + 1))

    def sample(self, rows: int = SAMPLE_ROWS) -> Sample:
        padding = [""] * self.width
        return [(cells + padding)[: self.width] for _, cells in self.first_rows(rows)]

    def line_of(self, row: int) -> int:
        return next(itertools.islice((line for line, cells in self.rows() if cells != self.header), row, None))

    def blocks(self, columns: Sequence[int], are_ends: bool) -> Iterator[list[Cells]]:
        first = self.layout.first_line
        yield self.cells_of(list(self.rows_from(first)), columns, are_ends, first, are_last=True)
        self.mention_odd_rows()

    def properties(self, columns: Sequence[int]) -> list[Property]:
        numbered = zip(columns, self.numbered([[column] for column in columns]), strict=True)
        return [decode_property(self, column, *read) for column, read in numbered]

    def cells_of(
        self, rows: list[Row], columns: Sequence[int], are_ends: bool, first_line: int, are_last: bool
    ) -> list[list[str]]:
        """Return the cells of each of `columns`, and raise on a malformed row. The last rows may hold a footer.

        Also records the first `MAX_GAPS` rows that follow skipped lines in `after_gaps`.
        """
        filled = list(trimmed(rows))
        end = footer_start(filled) if are_last else len(rows)
        for line, cells in filled[end : end + 1]:
            self.messages.note(f"skipped a footer, from {self.messages.unit} {line} on: {_shown(cells)}.")
        data, padding, expected = [], [""] * max(columns), first_line
        for (line, cells), (_, written) in zip(filled[:end], rows, strict=False):
            if line > expected > self.layout.first_line and len(self.after_gaps) < MAX_GAPS:
                self.after_gaps.append((line, cells))
            expected = line + 1
            if cells != self.header:  # concatenated files repeat the header
                if len(cells) != self.width or len(written) != self.fields:
                    self._check_width(line, cells, len(written), columns, are_ends)
                data.append(cells if len(cells) > len(padding) else cells + padding)
        return [[cells[column] for cells in data] for column in columns]

    def _check_width(self, line: int, cells: list[str], fields: int, columns: Sequence[int], are_ends: bool) -> None:
        if are_ends and self.fields and fields <= max(columns):
            raise self.messages.error(f"an edge needs two names, and this row has {_shown(cells)}. " + _IF_SHORT, line)
        is_odd = len(cells) != self.width and not self.options.columns and not self._has_optional_cells(cells)
        may_shift = self.fields and (self.options.columns or self.options.key) and (self.header or max(columns) > 1)
        is_ragged = may_shift and fields not in (self.fields, self.width)
        if is_odd or (is_ragged and self._has_shifted(cells, fields, columns, are_ends)):
            problem = f"this row has {fields} cells ({_shown(cells)}) where others have {self.width}. "
            raise self.messages.error(problem + _QUOTE + (_IF_RAGGED if is_odd and are_ends else ""), line)
        if is_ragged:
            self.ragged.add(line)

    def _has_shifted(self, cells: list[str], fields: int, columns: Sequence[int], are_ends: bool) -> bool:
        """Whether a row with too many or too few cells shows that those in `columns` are out of place."""
        last, kinds = max(columns), self._are_numbers
        is_long = bool(self.header) and fields > self.fields
        if are_ends and is_long and len(cells) > self.width == last + 1 > 2:
            return True  # no later column can hold the extra separator
        checked = kinds[: last + 1 + (is_long and kinds[last + 1 : last + 2] == [{True}])]
        return any(
            is_number(cell) != (True in kind) and (is_number(cell) or any(map(str.isalpha, cell)))
            for cell, kind in zip(cells, checked, strict=False)
            if len(kind) == 1 and cell not in MISSING
        )

    @cached_property
    def _are_numbers(self) -> list[set[bool]]:
        """For each column, whether the cells of the first whole rows are numbers: {True}, {False} or both."""
        rows = itertools.islice(self.rows_from(self.layout.first_line), SAMPLE_ROWS)
        columns = zip(*(cells for _, cells in rows if len(cells) == self.fields), strict=True)
        return [{is_number(cell) for cell in cells if cell not in MISSING} for cells in columns]

    def _has_optional_cells(self, cells: list[str]) -> bool:
        """Whether a row of another width is acceptable, as when only some rows have a weight.

        A larger difference may mean a name that was split at a separator, or an adjacency list.
        """
        if len(cells) < self.width:
            return bool(self.header) or not self.drops_empty_cells or self.width == 3
        return not self.header and len(cells) == self.width + 1 and is_number(cells[-1])


def _shown(cells: list[str]) -> str:
    return ", ".join(repr(cell[:40]) for cell in cells[:6]) + (", ..." if len(cells) > 6 else "")
