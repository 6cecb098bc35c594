"""Statistics on a sample of a column's cells, used to guess what the column holds."""

import functools
import itertools
import re
from collections.abc import Sequence

from kplex_graphdb.read.cells import NULLS

UNSAVED_FORMULA = "#a formula with no saved value. Open the workbook in Excel, and save it."  # stands for such a cell
SPREADSHEET_ERROR = re.compile(rf"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)|{re.escape(UNSAVED_FORMULA)}")
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d+)(?:[eE][-+]?\d+)?|\d[\d/.:T+Z -]{5,}")  # dates too
_WHOLE = re.compile(r"-?[0-9]{1,30}(?:\.0+)?|[0-9](?:\.[0-9]+)?[eE]\+[0-9]{2,3}")
_TIME = re.compile(r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?)(?:[ T].*)?|\d\d?:\d\d(?:[:. ].*)?")
_YEAR_OR_EPOCH = re.compile(r"(?:1[5-9]|20)\d\d|1\d{9}(?:\d{3})?")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_zero(number: str) -> bool:
    """Whether the text of a number is zero. An empty cell counts as zero."""
    return not number.lower().partition("e")[0].strip("+-0.,")


class Contents:
    def __init__(self, cells: Sequence[str]) -> None:
        self.all_cells = cells  # one for each row
        self.cells = [cell for cell in cells if cell and cell not in NULLS]
        self.values = {cell.removesuffix(".0") for cell in self.cells}

    @functools.cached_property
    def kind(self) -> str:
        """The type of the cells: `whole` (integers), `numbers` (other numbers), `times` or `text`."""
        for kind, pattern in (("whole", _WHOLE), ("times", _TIME), ("numbers", _NUMBER)):
            if self.values and all(map(pattern.fullmatch, self.values)):
                return kind
        return "text"

    @property
    def could_be_nodes(self) -> bool:
        return self.kind in ("whole", "text") and bool(self.values)

    @functools.cached_property
    def numbers(self) -> list[float]:
        return list(map(float, self.cells)) if self.kind == "whole" else []

    @property
    def is_ascending(self) -> bool:
        """Whether the cells are integers that vary and never decrease, like a row index or a log's timestamps."""
        return len(self.values) > 1 and bool(self.numbers) and all(a <= b for a, b in itertools.pairwise(self.numbers))

    @property
    def is_counter(self) -> bool:
        """Whether the cells count the rows: 0, 1, 2 and so on, or 1, 2, 3."""
        return self.is_unique and self.is_ascending and self.numbers[0] <= 1 and self.numbers[-1] <= len(self.cells)

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def are_years_or_epochs(self) -> bool:
        return self.kind == "whole" and all(map(_YEAR_OR_EPOCH.fullmatch, self.values))

    def shared(self, other: "Contents") -> int:
        """How many values both columns hold."""
        return len(self.values & other.values)

    def overlap(self, other: "Contents") -> float:
        """The number of values in both columns, as a fraction of the column that has more distinct values."""
        return self.shared(other) / max(len(self.values), len(other.values), 1)


def contents_of(sample: Sequence[Sequence[str]], width: int) -> list[Contents]:
    return [Contents([row[column] for row in sample]) for column in range(width)]
