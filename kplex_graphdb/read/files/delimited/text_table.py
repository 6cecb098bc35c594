"""A delimited text file as a `Table`. Arrow parses the regular blocks of a large file, `Dialect.rows` all others."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import mode
from typing import Self

from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.files.delimited.extent import FOOTER_ROWS
from kplex_graphdb.read.files.delimited.header import Layout
from kplex_graphdb.read.files.delimited.row_table import MAX_GAPS, RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, COMMENT_MARKS, Dialect, Row
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.contents import is_number
from kplex_graphdb.read.tables.numbering import Cells
from kplex_graphdb.read.tables.table import SAMPLE_ROWS
from kplex_graphdb.support.limits import MAX_LINE

_LAST_LINES = 4 * FOOTER_ROWS


def blocks_from(source: Source, line: int) -> Iterator[str]:
    skip = line - 1
    for block in source.blocks():
        if skip:
            pieces = block.split("\n", skip)
            block, skip = pieces[-1], skip - len(pieces) + 1
        if block:
            yield block


@dataclass
class TextTable(RowTable):
    source: Source = field(kw_only=True)
    dialect: Dialect = field(kw_only=True)
    header_comment: int = 0  # the line of a comment above the rows that names none of their nodes

    @classmethod
    def of(cls, source: Source, dialect: Dialect) -> Self:
        return cls(source, drops_empty_cells=dialect.separator == BLANKS, source=source, dialect=dialect)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.is_arrow, self.fields = not self.source.is_short, self.dialect.fields or 2

    def rows_from(self, line: int) -> Iterator[Row]:
        return self.dialect.rows(self.source, blocks_from(self.source, line), line)

    def laid_out(self, layout: Layout, options: ReadOptions) -> Self:
        table = super().laid_out(layout, options)
        firsts = {cells[0] for cells in table.sample()} - MISSING
        has_names = bool(layout.header and not self.drops_empty_cells and not (firsts and all(map(is_number, firsts))))
        table.fields = table.usual_fields()
        above = {line for line in self.dialect.commented_rows if line < layout.first_line}
        table.dialect = replace(self.dialect, has_order_numbers=has_names, fields=table.fields, commented_rows=above)
        return table

    def usual_fields(self) -> int:
        """As many as the header has names, unless no row has that many, or most rows end with a separator."""
        rows = [
            cells for _, cells in itertools.islice(self.rows_from(self.layout.first_line), SAMPLE_ROWS) if cells[1:]
        ]
        usual = mode(lengths := list(map(len, rows)) or [self.width])
        ends_in_separator = usual > self.width and not any(any(cells[self.width :]) for cells in rows)
        return self.width if self.header and self.width in lengths and not ends_in_separator else usual

    def mention_odd_rows(self) -> None:
        super().mention_odd_rows()
        cure = "If it is data, put its first cell in double quotes."
        self.messages.note_lines(self.dialect.commented_rows - {self.header_comment}, "was skipped as a comment", cure)

    def count_rows(self, below: int, most: int) -> int:
        """Like `RowTable.count_rows`, but counts lines, which is much faster than splitting them into cells."""
        found = 0
        for block in blocks_from(self.source, below + 1):
            found += block.count("\n")
            if "\n\n" in block or block[0] == "\n" or any(mark in block for mark in COMMENT_MARKS):
                found -= sum(not line.strip() or self.dialect.is_comment(line) for line in block.split("\n")[:-1])
            if found > most:
                break
        return found

    def blocks(self, columns: Sequence[int], are_ends: bool) -> Iterator[list[Cells]]:
        if not self.is_arrow:
            yield from super().blocks(columns, are_ends)
            return
        from kplex_graphdb.read.files.delimited.arrow_blocks import as_strings, parse_regular

        line, is_last = self.layout.first_line, False

        def counted() -> Iterator[str]:
            """Yield the blocks, and then the last lines, which may hold a footer, as a block of their own."""
            nonlocal line, is_last
            held, lines = "", 0
            for text in blocks_from(self.source, line):
                if ((more := text.count("\n")) > _LAST_LINES or len(held) > MAX_LINE) and held:
                    line += lines
                    yield held
                    held, lines = "", 0
                held, lines = held + text, lines + more
            if lines > _LAST_LINES:
                text, *last = held.rsplit("\n", _LAST_LINES + 1)
                held, line = "\n".join(last), line + lines - _LAST_LINES
                yield text + "\n"
            is_last = True
            yield held

        blocks, first = counted(), line
        for block in blocks:
            has_new_gap = len(self.after_gaps) < MAX_GAPS and "\n\n" in block
            parsed = None if is_last or has_new_gap else parse_regular(block, self.dialect, self, columns)
            if parsed is None:
                rows = list(self.dialect.rows(self.source, itertools.chain([block], blocks), first, one_block=True))
                parsed = list(map(as_strings, self.cells_of(rows, columns, are_ends, first, is_last)))
            yield parsed
            first = line
        self.mention_odd_rows()
