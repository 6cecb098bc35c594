"""Merging different spellings of one node's name: integers such as `2` and `2.0`, and Unicode variants of text."""

import itertools
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.incidence import EMPTY
from kplex_graphdb.data.names import name_array
from kplex_graphdb.read.messages import Messages

Codes = NDArray[np.uint32]  # for each cell, the position of its name

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")  # not `007` or `+7`, which would print differently
_ANY_INTEGER = re.compile(
    rf"{PLAIN_INTEGER.pattern}|(?:0|-?[1-9][0-9]{{0,14}})\.0|[1-9](?:\.[0-9]{{1,20}})?[eE]\+[0-9]{{2}}"
)
_SCIENTIFIC = re.compile(r"^[1-9](?:[.,]([0-9]+))?([eE])\+([0-9]{2,3})$", re.MULTILINE)
_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")


def normalised_names(
    names: NDArray[Any],
    codes: Codes,
    messages: Messages,
    is_text: bool = False,
    line_with: Callable[[str], int | None] | None = None,
    noun: str = "names",
) -> tuple[NDArray[Any], Codes]:
    """Turn a table's distinct cells into node names. Returns the names, and `codes` renumbered to match.

    Spellings of one name are merged, and an empty cell gets the code `EMPTY`. Integer names are sorted in ascending
    order. With `is_text`, text is never parsed as integers. `noun` is what a warning calls the cells.
    """
    if names.dtype != object:
        return names, codes
    written = final = names.tolist()
    filled = [name for name in written if name != ""] if "" in written else written
    is_all_text = set(map(type, filled)) == {str}
    joined = "\n".join(filled if is_all_text else (name for name in filled if isinstance(name, str)))
    _refuse_rounded(joined, messages, line_with)
    if is_all_text:
        renamed = None if is_text else _as_integers(filled, joined, messages, noun)
        renamed = _unicode_variants(filled, joined, messages) if renamed is None else renamed
        final = [renamed.get(name, name) for name in written] if renamed else written
    are_integers = all(type(name) is int or name == "" for name in final)
    if final is filled and not are_integers:
        return names, codes
    distinct = [name for name in dict.fromkeys(final) if name != ""]
    place = {name: at for at, name in enumerate(sorted(distinct) if are_integers else distinct)}
    return name_array(place), np.array([place.get(name, EMPTY) for name in final], np.uint32)[codes]


def _refuse_rounded(joined: str, messages: Messages, line_with: Callable[[str], int | None] | None) -> None:
    """Raise if a name is a long id that was rounded to scientific notation. `joined` has one name a line.

    A spreadsheet rounds numbers of 12 digits or more, and writes a capital E. A float keeps only 15 or 16 digits.
    """
    for match in _SCIENTIFIC.finditer(joined) if "E+" in joined or "e+" in joined else ():
        decimals, letter, exponent = len(match[1] or ""), match[2], int(match[3])
        if exponent >= 16 or (letter == "E" and exponent >= 11 and decimals < exponent):
            raise messages.error(
                f"{match[0]} is a long id that a spreadsheet or a float column has rounded, so different nodes may "
                "now have one name. Export the data again, with the ids as text.",
                line_with and line_with(match[0]),
            )


def _as_integers(names: list[str], joined: str, messages: Messages, noun: str) -> dict[str, Any] | None:
    """Map each name to its integer, or return None. Among plain integers, R's `1e+05` and pandas' `2.0` count too."""
    words = list(itertools.islice(itertools.filterfalse(PLAIN_INTEGER.fullmatch, names), 3))
    if not words:
        return dict(zip(names, map(int, names), strict=True))
    if all(map(_ANY_INTEGER.fullmatch, names)):
        values = {name: Decimal(name) for name in names}
        plain = sum(map(bool, map(PLAIN_INTEGER.fullmatch, names)))
        among_plain = 2 * plain >= len(names) or len(set(values.values())) < len(names)
        if among_plain and all(value == int(value) for value in values.values()):
            messages.note(f"{words[0]} was read as the integer {int(values[words[0]])}, as were any others like it.")
            return {name: int(value) for name, value in values.items()}
    known = set(names) if ".0\n" in joined + "\n" else set()
    if twice := next((name for name in known if name.endswith(".0") and name[:-2] in known), None):
        cure = "If they are the same node, spell them the same."
        messages.note(f"{twice} and {twice[:-2]} are read as two nodes. {cure}")
    elif len(words) <= 2 < len(names) - len(words):
        messages.note(f"{words[0]!r} is not a plain integer, unlike most {noun}, so all of them are read as text.")
    return None


def _unicode_variants(names: list[str], joined: str, messages: Messages) -> dict[str, Any]:
    """Map each name that differs from another only in no-break spaces or in an accent's encoding to that other name.

    The normalised spelling is kept if the table has it, and otherwise the first variant.
    """
    if joined.isascii():
        return {}
    unusual = {name: usual for name in names if not name.isascii() and (usual := _normalised(name)) != name}
    kept = {usual: usual for usual in set(unusual.values()).intersection(names)}
    renamed = {name: first for name, usual in unusual.items() if (first := kept.setdefault(usual, name)) != name}
    if renamed:
        name, more = next(iter(renamed)), f" So were {len(renamed) - 1:,} more." if len(renamed) > 1 else ""
        messages.note(
            f"{name!a} and {renamed[name]!a} differ only in a space or an accent's encoding, "
            f"and were read as one node.{more}"
        )
    return renamed


def _normalised(name: str) -> str:
    return unicodedata.normalize("NFC", name.translate(_SPACES)).strip()
