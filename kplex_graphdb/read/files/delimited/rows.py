"""Splits lines into cells: detects the separator, and handles quotes and comments."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.tables.contents import SPREADSHEET_ERROR

Row = tuple[int, list[str]]  # the line number where the row begins, and its cells

BLANKS = " "  # as a separator: any run of spaces and tabs
COMMENT_MARKS = ("#", "%", "//")
_SAMPLE_LINES = 400
_QUOTED = re.compile(r'"(?:\\"(?![,;|\t]|$)|[^"]|"")*+"')
_WELL_QUOTED = re.compile(r'(?:[^"]|(?<![^,;|\s])"(?:[^"]|"")*+"(?![^,;|\s]))*+')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"[ \t](?:[#%][ \t].*|\{.*\}[ \t]*)$")  # a trailing comment, or NetworkX's attributes
SURE_COMMENT = re.compile(r"[ \t]*(?:[#%]+(?:[ \t]|$)|[#%]{2}|//)")
_TWO_NUMBERS = re.compile(r"[ \t]*-?\d+[ \t]*([,;|\t ])[ \t]*-?\d+[ \t]*(?:\1|[ \t]|$)")
_GROUPED_NUMBERS = re.compile(r"\d{1,3}(?:,\d{3})*\t\d{1,3}(?:,\d{3})*(?:\t|$)")  # such as 1,000
_TUPLE_OR_WORD = re.compile(r"\([^()]*\)|\S+")
_TWO_TUPLES = re.compile(r"\([^()]*,[^()]*\)[ \t]+\([^()]*,[^()]*\)(?:[ \t]|$)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;]*', re.IGNORECASE)


@dataclass(frozen=True)
class Dialect:
    separator: str
    names_have_comment_marks: bool  # whether names such as #hashtag occur, so a leading # or % need not start a comment
    has_tuples: bool = False  # whether names such as (0, 1) occur, as NetworkX writes them
    has_order_numbers: bool = False  # whether a row may start with a name such as #1001
    fields: int = 0  # how many cells a row has, once that is known
    commented_rows: set[int] = field(default_factory=set)  # the lines of the comments so far that look like rows

    def is_comment(self, line: str) -> bool:
        if not line.lstrip().startswith(COMMENT_MARKS) or SPREADSHEET_ERROR.match(line):
            return False
        if self.has_order_numbers and re.match(rf" *#[0-9]+ *{re.escape(self.separator)}", line):
            return False
        return not self.names_have_comment_marks or bool(SURE_COMMENT.match(line)) or self.separator not in line

    def _looks_like_a_row(self, comment: str) -> bool:
        cells = len(_roughly_split(_QUOTED.sub("q", comment), self.separator))
        if SURE_COMMENT.match(comment):
            return self.separator != BLANKS and cells == self.fields > 1
        return self.is_comment(comment) and 2 <= cells <= (max(3, self.fields) if self.separator == BLANKS else 99)

    def last_comment(self, source: Source) -> Row | None:
        """The last comment above the first row, split into cells. It may be a header, as in STRING's downloads."""
        lines = source.first_lines()
        opening = itertools.takewhile(lambda text: not text or self.is_comment(text), lines)
        above = [at for at, line in enumerate(opening) if line]
        if not above:
            return None
        text = lines[above[-1]].lstrip("#%/ ")
        return above[-1] + 1, [cell.strip().strip('"') for cell in _roughly_split(text, self.separator)]

    def rows(
        self, source: Source, blocks: Iterator[str], first_number: int = 1, one_block: bool = False
    ) -> Iterator[Row]:
        """Yield the non-empty rows, skipping comments. `first_number` is the line number at which `blocks` starts.

        With `one_block`, stop after the first block, unless a quoted cell continues into the next.
        """
        number, began, inside_row = first_number - 1, first_number, False

        def content() -> Iterator[str]:
            nonlocal number, began, inside_row
            for block in blocks:
                for line in block.split("\n")[:-1]:
                    number += 1
                    if not (line or inside_row):
                        continue
                    if inside_row or not (self.is_comment(line) or (number == 1 and _EXCEL_HINT.fullmatch(line))):
                        began, inside_row = began if inside_row else number, True
                        yield (_with_doubled_quotes(line) if '\\"' in line else line) + "\n"
                    elif self._looks_like_a_row(line):
                        self.commented_rows.add(number)
                if one_block and not inside_row:
                    return

        cut = self._split(content())
        try:
            for raw in cut:
                inside_row, cells = False, list(map(str.strip, raw))
                if any(cells):
                    yield began, cells
        except csv.Error as error:
            problem = f'a quote is not closed, or a cell is too long ({error}). In a quoted name, write " as "".'
            raise source.error(problem, began) from None

    def _split(self, lines: Iterator[str]) -> Iterator[list[str]]:
        if self.separator == BLANKS:
            return map(_tuples if self.has_tuples else _words, lines)
        if len(self.separator) > 1:  # MovieLens separates with :: and does not quote
            return (line.split(self.separator) for line in lines)
        # Remove spaces after a closing quote, which the strict csv reader would reject.
        gap = re.compile(f'(?<=[^"]") +(?=[{re.escape(self.separator)}\n])')
        tidy = (gap.sub("", line) if '" ' in line else line for line in lines)
        return csv.reader(tidy, delimiter=self.separator, skipinitialspace=True, strict=True)


def trimmed(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows without the empty cells at their ends."""
    for line, cells in rows:
        yield line, cells if cells[-1] else cells[: max(at for at, cell in enumerate(cells, 1) if cell)]


def _with_doubled_quotes(line: str) -> str:
    r"""Turn `\"` into `""`, if only that makes the quotes enclose whole cells. R, Spark and MySQL write it."""
    doubled = re.sub(r'(\\\\)|\\"', lambda match: match[1] or '""', line)
    return doubled if _WELL_QUOTED.fullmatch(doubled) and not _WELL_QUOTED.fullmatch(line) else line


def _words(line: str) -> list[str]:
    line = _TRAILING_COMMENT.sub("", line.rstrip("\n"))
    words = [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]
    if '"' in line and any(bare.startswith('"') for _, bare in _WORD.findall(line)):
        raise csv.Error("no closing quote on the line")
    return words


def _roughly_split(line: str, separator: str) -> list[str]:
    return line.split(None if separator == BLANKS else separator)


def _tuples(line: str) -> list[str]:
    return _TUPLE_OR_WORD.findall(_TRAILING_COMMENT.sub("", line.rstrip("\n")))


def sniff(source: Source, separator: str | None) -> Dialect:
    """Work out the dialect from the first lines."""
    lines = [line for line in source.first_lines() if line.strip() and not SURE_COMMENT.match(line)][:_SAMPLE_LINES]
    hint = _EXCEL_HINT.fullmatch(lines[0]) if lines else None
    unmarked = [line for line in lines if not line.lstrip().startswith(COMMENT_MARKS)]
    if unmarked and separator in (None, BLANKS) and all(map(_TWO_TUPLES.match, unmarked)):
        return Dialect(BLANKS, names_have_comment_marks=False, has_tuples=True)
    separator = separator or (hint[1] if hint else _separator(source, unmarked or lines))
    # Names can start with a comment mark if one in the second column does, or if all rows but at most one do.
    seconds = (_roughly_split(_TRAILING_COMMENT.sub("", line), separator)[1:2] for line in lines)
    marked = any(word.lstrip().startswith(COMMENT_MARKS) for second in seconds for word in second)
    marked |= separator != BLANKS and len(unmarked) <= 1 < len(lines) - len(unmarked)
    return Dialect(separator, marked)


def _separator(source: Source, lines: list[str]) -> str:
    bare = [_QUOTED.sub("q", _TRAILING_COMMENT.sub("", line)).strip(" ") for line in lines]
    bare = [line for line in bare if line.strip(",;|\t")]
    if bare and all(map(_GROUPED_NUMBERS.match, bare)):
        return "\t"
    numeric = [match[1] for match in map(_TWO_NUMBERS.match, bare) if match]
    if 2 * len(numeric) > len(bare):
        return BLANKS if set(numeric) <= {" ", "\t"} and " " in numeric else max(numeric, key=numeric.count)
    hits = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    most = max(hits.values())
    if 2 * most < len(bare) and sum(" " in line or "\t" in line for line in bare) > most:
        return BLANKS
    if not most:
        return ","
    common = [mark for mark in hits if hits[mark] == most]
    if common[:2] == [";", ","] and _both_could_separate(bare):
        raise source.refusal("both commas and semicolons could separate the columns. Choose one with <delimiter>.")
    if common[0] == "\t" and all(len(line.split()) == 2 for line in bare):
        return BLANKS if most < len(bare) else "\t"
    return next((mark for mark in common if len({line.count(mark) for line in bare}) == 1), common[0])


def _both_could_separate(lines: list[str]) -> bool:
    """Whether both commas and semicolons occur a constant number of times per line, and the commas could be separators.

    A comma before a space is taken to be part of a name, and one between digits to be a decimal comma.
    """
    steady = all(len({line.count(mark) for line in lines}) == 1 for mark in ";,")
    return steady and all(re.search(r"(?<!\d),(?! )|,(?![ \d])", line) for line in lines)
