"""Merging different spellings of one node's name: integers such as `2` and `2.0`, and Unicode variants of text."""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.names import name_array, number_integers
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.numbering import Codes

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")  # not `007` or `+7`, which would print differently
ANY_INTEGER = re.compile(
    rf"{PLAIN_INTEGER.pattern}|(?:0|-?[1-9][0-9]{{0,14}})\.0|[1-9](?:\.[0-9]{{1,20}})?[eE]\+[0-9]{{2}}"
)
_SPACES = "\u00a0\u2007\u202f"
_MARKS = "\u00ad\u061c\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_JOINERS = "\u200c\u200d"  # these shape emoji and some scripts, so they are invisible only beside ASCII
_NO_BREAK_SPACE = re.compile(f"[{_SPACES}]")
_INVISIBLE = re.compile(f"[{_MARKS}]|[{_JOINERS}](?:(?![^ -~])|(?<![^ -~].))")


def as_seen(text: str) -> str:
    """The text as a person sees it: with plain spaces, one encoding for each accent, and no invisible marks."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _NO_BREAK_SPACE.sub(" ", text))).strip()


def is_as_seen(joined: str, form: Literal["NFC", "NFKC"] = "NFC") -> bool:
    """A quick test of many texts, one on each line, that `as_seen` would change none."""
    return joined.isascii() or (
        unicodedata.is_normalized(form, joined)
        and not any(mark in joined for mark in (*_MARKS, *_SPACES, *_JOINERS, " \n", "\n "))
    )


def folded(text: str) -> str:
    """What is the same in texts that differ only in case, outer spaces, a final full stop, or full-width letters."""
    return (
        (text if text.isascii() else unicodedata.normalize("NFKC", as_seen(text))).casefold().strip().removesuffix(".")
    )


def difference(one: str, other: str) -> str:
    """A sentence about two texts that are the same once they are `folded`."""
    how = "a final full stop" if one.endswith(".") != other.endswith(".") else "spaces or the width of letters"
    return f"{one[:80]!r} and {other[:80]!r} differ only in {'case' if one.casefold() == other.casefold() else how}"


def typed_names(names: Sequence[str] | NDArray[Any]) -> NDArray[Any]:
    """The names as text, or as integers if all of them are plain integers."""
    return name_array(map(int, names) if all(map(PLAIN_INTEGER.fullmatch, names)) else names)


def normalised_names(
    names: NDArray[Any], codes: Codes, messages: Messages, is_text: bool = False, noun: str = "names"
) -> tuple[NDArray[Any], Codes]:
    """Turn distinct cells into node names. Returns the names, and `codes` renumbered to match.

    Spellings of one name are merged, and integer names are sorted in ascending order. With `is_text`, text is never
    parsed as integers. `noun` is what a warning calls the cells.
    """
    if names.dtype != object:
        return names, codes
    written = final = names.tolist()
    if set(map(type, written)) == {str}:
        joined = "\n".join(["", *written, ""])
        seen = written if is_as_seen(joined) else list(map(as_seen, written))
        final = (not is_text and _as_integers(seen, joined, messages, noun)) or _merged(written, seen, messages)
    are_integers = all(type(name) is int for name in final)
    if final is written and not are_integers:
        return names, codes
    if are_integers and max(map(abs, final), default=2**63) < 2**63:
        names, places = number_integers(np.array(final, np.int64))
        return names, places.astype(np.uint32)[codes]
    place = {name: at for at, name in enumerate(sorted(set(final)) if are_integers else dict.fromkeys(final))}
    return name_array(place), np.array([place[name] for name in final], np.uint32)[codes]


def _as_integers(names: list[str], joined: str, messages: Messages, noun: str) -> list[int] | None:
    """Each name's integer, or None. Among plain integers, R's `1e+05` and pandas' `2.0` count too."""
    words = list(itertools.islice(itertools.filterfalse(PLAIN_INTEGER.fullmatch, names), 3))
    if not words:
        return list(map(int, names))
    if all(map(ANY_INTEGER.fullmatch, names)):
        values = list(map(Decimal, names))
        plain = sum(map(bool, map(PLAIN_INTEGER.fullmatch, names)))
        if (2 * plain >= len(names) or len(set(values)) < len(names)) and all(each == int(each) for each in values):
            messages.note(f"{words[0]} was read as the integer {int(Decimal(words[0]))}, as were any others like it.")
            return list(map(int, values))
    known = set(names) if ".0\n" in joined else set()
    if twice := next((name for name in known if name.endswith(".0") and name[:-2] in known), None):
        messages.note(f"{twice} and {twice[:-2]} are read as two nodes. If they are one, spell them the same.")
    elif len(words) <= 2 < len(names) - len(words):
        messages.note(f"{words[0]!r} is not a plain integer, unlike most {noun}, so all of them are read as text.")
    return None


def _merged(names: list[str], seen: list[str], messages: Messages) -> list[str]:
    """Give the names that look the same one spelling: the plain one if the table has it, and otherwise the first."""
    unusual = {} if seen is names else {name: usual for name, usual in zip(names, seen, strict=True) if name != usual}
    kept = {usual: usual for usual in set(unusual.values()).intersection(names)} if unusual else {}
    renamed = {name: first for name, usual in unusual.items() if (first := kept.setdefault(usual, name)) != name}
    for name, first in itertools.islice(renamed.items(), 1):
        more = f" So were {len(renamed) - 1:,} more." if len(renamed) > 1 else ""
        messages.note(f"{name!a} and {first!a} look the same, and were read as one.{more}")
    return [renamed.get(name, name) for name in names] if renamed else names
