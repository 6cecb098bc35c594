"""Signs that the values of a decoded column do not mean what they were read as. Each is a note on stderr."""

import itertools
import re
from collections import Counter
from collections.abc import Collection
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.read.cells import NULLS
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.read.tables.spellings import difference, folded, is_as_seen
from kplex_graphdb.read.tables.table import Table

_SAMPLED_CELLS, _COMMON_VALUES, _MAX_PLACEHOLDERS = 20_000, 1000, 10
_SMALL = re.compile(r"0*\d\d?")
_NOT_DATA = re.compile(r"\n((?:[^\n]* |Sub)?[Tt]otal|--[-+ ]+|\(\d+ rows?\))\n")
_PLACEHOLDER = re.compile(
    r"-1|(?:0x)?0[-0.: ]*|(?:\+\d{1,3})?\W*(?:(\d)(?:\W*\1){8,}|0?1\W*23\W*45\W*6\W*78\W*9\W*0?)|x{3,}|-+|\[\]|\(\)"
    r"|[(\[<]?(?:none|null|nil|n/?a|unknown|undefined|missing|blank|empty|deleted|tbd|dummy|noreply"
    r"|not?[-_. ]?(?:e?mail|phone|reply|provided|available|given|set))[)\]>]?(?:@[\w.-]+)?|(?:no|test)@[\w.-]+",
    re.IGNORECASE,
)


def mention_doubts(table: Table, values: NDArray[Any], codes: Codes, joined: str, marks: set[str], noun: str) -> None:
    """`joined` has the text values between line feeds, and `marks` those such as NULL. `noun` names the values."""
    note, sampled = table.messages.note, Counter(codes[:: codes.size // _SAMPLED_CELLS + 1].ravel().tolist())
    common = {at: str(values[at]) for at, _ in sampled.most_common(_COMMON_VALUES)}
    for at, value in itertools.islice(_placeholders(values, common, marks).items(), _MAX_PLACEHOLDERS):
        if (count := np.count_nonzero(codes == at)) > 1 or value in (NULLS if codes.shape[1] > 1 else marks):
            cure = "If it is a placeholder for a missing value, leave those cells empty."
            note(f"'{value}' was read like any other of the {noun}, in {count:,} of the cells. {cure}")
    if codes.shape[1] == 1 and (listed := _bare_list(set(common.values()))):
        note(f"{listed[:60]!r} was read as one of the {noun}. If it is a list, write it as [a, b].")
    if _has_any(joined, "Total", "total", "--", "(") and (match := _NOT_DATA.search(joined)):
        note(f"{match[1][:60]!r} was read as one of the {noun}. If it is a total or a footer, remove that row.")
    if twins := _look_alikes(values, joined, may_have_outer_spaces=table.is_typed):
        note(f"{difference(*twins)}, and were read as different {noun}. If they mean the same, spell them the same.")


def _has_any(text: str, *marks: str) -> bool:
    return any(mark[0] in text and mark in text for mark in marks)  # looking for one letter is far quicker


def _placeholders(values: NDArray[Any], common: dict[int, str], marks: set[str]) -> dict[int, str]:
    """The values that may stand for no value, by position. Among small numbers, 0 and -1 are numbers too."""
    found = {at: value for at, value in common.items() if _PLACEHOLDER.fullmatch(value)}
    zeros = {value for value in found.values() if re.fullmatch("0+|-1", value)}
    if zeros and (len(values) == 1 or any(_SMALL.fullmatch(each) for each in map(str, values) if each not in zeros)):
        found = {at: value for at, value in found.items() if value not in zeros}
    return found | {at: value for at, value in enumerate(values if marks else ()) if value in marks}


def _bare_list(values: Collection[str]) -> str | None:
    """A value such as `a;b`, of which a part is a value too, or is a long number or an address that recurs."""
    parts = {value: set(re.split(r"\s*[;|,\n]\s*", value)) for value in sorted(values)}
    uses = Counter(part for each in parts.values() for part in each if part in values or re.search(r"@|\d{5}", part))
    lists = (value for value, each in parts.items() if len(each) > 1 and " " not in "".join(each))
    return next((value for value in lists if any(uses[part] > 1 for part in parts[value])), None)


def _look_alikes(values: NDArray[Any], joined: str, may_have_outer_spaces: bool) -> list[str]:
    """Two values that are the same once they are `folded`, or none. It sorts their hashes, to need little memory."""
    only_case = is_as_seen(joined, "NFKC") and not _has_any(joined, ".\n", *(" \n", "\n ") * may_have_outer_spaces)
    if (
        only_case
        and joined.isascii()
        and not any(each in joined and each.upper() in joined for each in ascii_lowercase)
    ):
        return []
    hashes = np.fromiter(map(hash, map(str.casefold if only_case else folded, map(str, values.tolist()))), np.int64)
    ordered = np.sort(hashes)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    return list(map(str, values[hashes == hashes[np.isin(hashes, twice).argmax()]][:2])) if len(twice) else []
