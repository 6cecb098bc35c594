"""Reads one sheet of an Excel .xlsx workbook, as the person who opens it sees it."""

import itertools
import re
import warnings
import zipfile
from bisect import bisect
from collections.abc import Collection, Iterator
from contextlib import closing, suppress
from functools import partial
from statistics import median
from typing import Any
from xml.parsers.expat import ExpatError

from kplex_graphdb.errors import InputError, Message
from kplex_graphdb.read.cells import as_text
from kplex_graphdb.read.files.delimited.extent import margin
from kplex_graphdb.read.files.delimited.rows import Row
from kplex_graphdb.read.files.source import WORKBOOK, Source
from kplex_graphdb.read.files.xml import XmlError, XmlParser
from kplex_graphdb.read.tables.column_names import named_ends
from kplex_graphdb.read.tables.contents import UNSAVED_FORMULA
from kplex_graphdb.support.did_you_mean import suggestion
from kplex_graphdb.support.limits import MAX_CELLS, MAX_SHARED_STRINGS, MAX_WORKBOOK_EXPANSION, require_memory

_EDGE_SHEETS = ("edge", "link", "relation", "connection", "tie")
_NODE_SHEETS = ("node", "vert")
_COVER_SHEETS = ("cover", "summary", "readme", "read me", "about", "info", "notes", "contents")
_STRING = re.compile(rb"<(?:\w+:)?si\b")
_ESCAPE = re.compile(r"_x00([01][0-9A-F])_", re.IGNORECASE)  # a control character, such as a carriage return
_SAMPLE_ROWS = 30
_EXCEL_DIGITS = 15
_MAX_ROWS = 1 << 20  # Excel's limit for one sheet


def sheet_rows(source: Source, title: str | None, columns: Collection[str] = (), of_nodes: bool = False) -> list[Row]:
    """The rows of the sheet with this title, or else of the likeliest, which has the named `columns`."""
    import openpyxl

    if source.workbook_bytes is None:
        raise source.error("this is not an .xlsx workbook. Save it as one, or as CSV.")
    source.require_plausible(source.workbook_bytes, MAX_WORKBOOK_EXPANSION, "If it is a graph, save the sheet as CSV.")
    require_memory(3 * source.workbook_bytes, f"{source.name}: the unpacked workbook", "Save the sheet as CSV.")
    source.unit = "row"
    try:
        _validate_xml(source)
        with (
            warnings.catch_warnings(action="ignore"),  # about styles and extensions, which are not read
            closing(openpyxl.load_workbook(source.bytes(), read_only=True, data_only=True, keep_links=False)) as book,
        ):
            sheet = _chosen(source, book.worksheets, title, columns, of_nodes)
            return [] if sheet is None else _rows(source, sheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook raises errors of every kind
        raise source.error(f"the workbook is damaged ({type(error).__name__}). Save it again, or as CSV.") from None


def _chosen(source: Source, sheets: list[Any], wanted: str | None, columns: Collection[str], of_nodes: bool) -> Any:
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == str(wanted).strip().casefold():
                return sheet
        raise source.error(f"there is no sheet {wanted!r}. {suggestion(wanted, [sheet.title for sheet in sheets])}")

    def evidence(sheet: Any) -> tuple[Any, ...]:
        """How likely the sheet is to hold the table, with the strongest evidence first."""
        title, sample = sheet.title.lower(), samples[sheet]
        cells = [cell.casefold() for row in sample for cell in row if cell]
        is_cover = len(sample) < _SAMPLE_ROWS and len(set(cells)) == len(cells) and not of_nodes
        return (
            max(sum(name.casefold() in map(str.casefold, row) for name in columns) for row in sample),
            title.startswith(_NODE_SHEETS if of_nodes else _EDGE_SHEETS),
            any(map(named_ends, sample[:3])) != of_nodes,
            median(map(len, sample)) >= 2,
            not title.startswith(_EDGE_SHEETS if of_nodes else _NODE_SHEETS) and title not in _COVER_SHEETS,
            not is_cover,
        )

    visible = (sheet for sheet in sheets if sheet.sheet_state == "visible")
    samples = {sheet: [cells for _, cells in rows] for sheet in visible if (rows := _rows(source, sheet, _SAMPLE_ROWS))}
    best = max(samples, key=evidence, default=None)
    if best and len(samples) > 1:
        cure = "save it in a file of its own." if of_nodes else Message("give <sheet>.")
        source.note(f"the sheet {best.title!r} was read. To read another, " + cure)
    return best


def _validate_xml(source: Source) -> None:
    """Apply the limits on XML, which openpyxl does not have."""
    with zipfile.ZipFile(source.bytes()) as book:
        if b"purl.oclc.org/ooxml" in next(_pieces(book, WORKBOOK), b"")[:2000]:
            raise source.error("this workbook is Strict Open XML. Save it as a plain Excel Workbook, or as CSV.")
        parts = [name for name in book.namelist() if name.endswith((".xml", ".rels"))]
        for name in (name for name in parts if "sharedstrings" in name.lower()):
            if sum(len(_STRING.findall(piece)) for piece in _pieces(book, name)) > MAX_SHARED_STRINGS:
                raise source.error(f"the workbook has more than {MAX_SHARED_STRINGS:,} texts. Save the sheet as CSV.")
        for name in parts:
            try:
                with suppress(ExpatError, ValueError, LookupError):  # if the part is needed, openpyxl fails there too
                    XmlParser(lambda *_: None, lambda *_: None).parse(_pieces(book, name))
            except XmlError as error:
                raise source.error(f"the workbook is damaged: {error}") from None


def _pieces(book: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with book.open(name) as part:
        yield from iter(partial(part.read, 1 << 20), b"")


def _rows(source: Source, sheet: Any, most: int | None = None) -> list[Row]:
    """The sheet's first `most` rows that have a value. A cell that is merged over several rows is in each of them."""
    # The sheet's own `iter_rows` tells of neither merged cells nor formulas, and pads each row to its last format.
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> tuple[int, str]:
            cell = super().parse_cell(element)
            is_unsaved = cell["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None
            return cell["column"] - 1, UNSAVED_FORMULA if is_unsaved else _cell(cell["value"])

    book, rows, size = sheet.parent, dict[int, list[str]](), 0

    def put(number: int, filled: dict[int, str]) -> None:
        nonlocal size
        cells = rows.setdefault(number, [])
        size += max(len(filled), more := max(filled) + 1 - len(cells))
        if size > MAX_CELLS or number > _MAX_ROWS:
            limit = f"{MAX_CELLS:,} cells or {_MAX_ROWS:,} rows"
            raise source.error(f"the sheet has more than {limit}. Delete the columns that it does not need.")
        cells += [""] * more
        for column, text in filled.items():
            cells[column] = text

    with sheet._get_source() as xml:  # noqa: SLF001
        parser = Parser(xml, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)  # noqa: SLF001
        stored = ((number, {column: text for column, text in cells if text}) for number, cells in parser.parse())
        for number, filled in itertools.islice((row for row in stored if row[1]), most):
            put(number, filled)
    numbers = sorted(rows)
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        for text in filter(None, rows.get(merged.min_row, [])[merged.min_col - 1 : merged.min_col]):
            for number in numbers[bisect(numbers, merged.min_row) : bisect(numbers, merged.max_row)]:
                put(number, {merged.min_col - 1: text})
    left = margin(list(rows.items()))
    return [(number, rows[number][left:] if left else rows[number]) for number in numbers]


def _cell(value: Any) -> str:
    """Return a cell as text.

    Excel keeps 15 digits of a number, so a longer one with only zeros after those is taken to be rounded. It is
    returned in scientific notation, which is later rejected as a node name.
    """
    if isinstance(value, str):
        return (_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value).strip()
    text = as_text(value)
    is_rounded = text.isdecimal() and len(text) > _EXCEL_DIGITS and not text[_EXCEL_DIGITS:].strip("0")
    return f"{int(text):.{_EXCEL_DIGITS - 1}E}" if is_rounded else text
