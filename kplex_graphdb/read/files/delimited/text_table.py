"""A delimited text file as a `Table`. Arrow parses the regular blocks of a large file, `Dialect.rows` all others."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from kplex_graphdb.read.files.delimited.row_table import MAX_GAPS, RowTable
from kplex_graphdb.read.files.delimited.rows import BLANKS, COMMENT_MARKS, Dialect
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.table import Cells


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

    @classmethod
    def of(cls, source: Source, dialect: Dialect) -> "TextTable":
        return cls(
            source,
            lambda line: dialect.rows(source, blocks_from(source, line), line),
            drops_empty_cells=dialect.separator == BLANKS,
            source=source,
            dialect=dialect,
        )

    def has_rows(self, number: int, below: int) -> bool:
        """Like `RowTable.has_rows`, but counts lines, which is much faster than splitting them into cells."""
        found = 0
        for block in blocks_from(self.source, below + 1):
            found += block.count("\n")
            if "\n\n" in block or block[0] == "\n" or any(mark in block for mark in COMMENT_MARKS):
                found -= sum(not line.strip() or self.dialect.is_comment(line) for line in block.split("\n")[:-1])
            if found > number:
                break
        return found == number

    def is_arrow(self, columns: Sequence[int]) -> bool:
        return not self.source.is_short

    def blocks(self, columns: Sequence[int], required: int) -> Iterator[list[Cells]]:
        if not self.is_arrow(columns):
            yield from super().blocks(columns, required)
            return
        from kplex_graphdb.read.files.delimited.arrow_blocks import as_arrays, parse_regular

        line = self.layout.first_line

        def counted() -> Iterator[str]:
            nonlocal line
            for text in blocks_from(self.source, line):
                line += text.count("\n")
                yield text

        blocks, first = counted(), line
        for block in blocks:
            has_new_gap = len(self.after_gaps) < MAX_GAPS and "\n\n" in block
            is_odd = has_new_gap or max(columns) >= self.width
            parsed = None if is_odd else parse_regular(block, self.dialect, self, columns, required)
            if parsed is None:
                rows = self.dialect.rows(self.source, itertools.chain([block], blocks), first, one_block=True)
                parsed = as_arrays(list(self.checked(rows, columns, required, first)), len(columns))
            yield parsed
            first = line
