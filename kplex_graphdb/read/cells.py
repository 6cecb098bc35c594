"""Cells as names and as typed values. A text file declares no types, so all cells of a column decide together."""

import math
import numbers
import re
from collections.abc import Iterable
from datetime import date, datetime, timezone
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.conditions import kind_of, typed
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.properties import Property

EXACT_FLOATS = 2**53
NULLS = {"NULL", "null", "(null)", "(NULL)", "[NULL]", "\\N"}  # how databases write a missing value
MISSING = {"", "#N/A", "NaT", "NA", "<NA>", "N/A", "n/a", "None", "none", "NaN", "nan", "-", "?", "unknown", *NULLS}
_CODE = re.compile(r"-?0\d|\+\d{7}")  # a postcode or phone number: as a number it would lose its leading 0 or +
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,(?:\d{1,2}|\d{4,})|[-+]?0,\d+")  # not 1,234, which may mean 1234


def as_cell(value: Any) -> Any:
    """The value as a node name, or "" if it is missing.

    A float or a decimal such as 2.0 becomes an integer. A float too large to be exact becomes text in scientific
    notation, which is refused as a name.
    """
    if value is None or isinstance(value, str | tuple):
        return "" if value is None else value
    if isinstance(value, float | Decimal) and not (
        math.isfinite(value) if isinstance(value, float) else value.is_finite()
    ):
        return ""
    if isinstance(value, float):
        return f"{value:.14E}" if abs(value) >= EXACT_FLOATS else int(value) if value.is_integer() else float(value)
    if isinstance(value, numbers.Integral | Decimal) and not isinstance(value, bool):
        return int(value) if value == int(value) else f"{value:f}".rstrip("0")
    if isinstance(value, bytes) and "\ufffd" not in (text := value.decode(errors="replace")):
        return text if min(text, default=" ") >= " " else str(value)
    if isinstance(value, list | set) or (isinstance(value, np.ndarray) and value.ndim):
        return str(sorted(map(as_cell, value), key=str) if isinstance(value, set) else list(map(as_cell, value)))
    if isinstance(value, dict) and all(each is None for each in value.values()):
        return ""
    return str(value)  # so that JSON and Neo4j can hold it


def as_text(value: Any) -> str:
    return str(as_cell(value))


def property_of(cells: Iterable[Any], is_typed: bool) -> Property:
    """One column's cells as a `Property`. `is_typed` means that the source itself distinguishes numbers from text."""
    place: dict[tuple[bool, Any], int] = {}
    codes = np.fromiter((place.setdefault((type(v) is bool, v), len(place)) for v in map(_plain, cells)), np.uint32)
    return Property(typed_values([value for _, value in place], is_typed), codes)


def typed_values(cells: list[Any], is_typed: bool) -> NDArray[Any]:
    """Parse the text cells if all are numbers, all booleans or all ISO dates. `NA` and the like then become None.

    With `is_typed`, only dates are parsed: a source that has its own types may still lack one for dates.
    """
    texts = [cell for cell in cells if isinstance(cell, str) and cell not in MISSING]
    has_commas = not is_typed and any(map(_DECIMAL_COMMA.fullmatch, texts)) and not any("." in text for text in texts)
    values, kinds = dict[str, Any](), set[str]()
    for text in texts:
        values[text] = value = typed(text.replace(",", ".") if has_commas else text)
        kinds.add(kind := "text" if _would_lose_digits(text, value) else kind_of(value))
        if kind == "text" or len(kinds) > 1 or (is_typed and kind != "time"):
            return name_array(None if cell == "" else cell for cell in cells)
    if not texts and all(cell is None or isinstance(cell, str) for cell in cells):
        return name_array(cell or None for cell in cells)
    return name_array(values.get(cell) if isinstance(cell, str) else cell for cell in cells)


def _would_lose_digits(text: str, value: Any) -> bool:
    """Whether the text is damaged by parsing: a code such as `007`, or an integer too large for 64 bits."""
    return kind_of(value) == "number" and bool(
        _CODE.match(text) or (isinstance(value, float) and text.lstrip("+-").isdecimal())
    )


def _plain(value: Any) -> Any:
    """Convert a value to a type that Neo4j can store and a condition can test, or to text if no such type fits."""
    value = value.item() if isinstance(value, np.bool_) else value
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value) if -(2**63) <= int(value) < 2**63 else str(value)
    if isinstance(value, numbers.Real | Decimal):
        return None if math.isnan(value) else float(value)
    if isinstance(value, datetime):
        if value != value:  # pandas' NaT
            return None
        offset = value.utcoffset()
        return datetime.combine(value.date(), value.time(), None if offset is None else timezone(offset))
    return value if isinstance(value, date) else as_text(value) if isinstance(value, bytes) else str(value)
