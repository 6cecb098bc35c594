"""Signs that a table's decoded columns do not mean what they were read as. Each finding is a note on stderr."""

import itertools
import re
from collections import Counter
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.errors import Message
from kplex_graphdb.read.cells import NULLS
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.column_names import are_a_pair, are_two_kinds, child_and_parent, id_spaces
from kplex_graphdb.read.tables.contents import contents_of
from kplex_graphdb.read.tables.numbering import Codes
from kplex_graphdb.read.tables.spellings import difference, folded, is_as_seen
from kplex_graphdb.read.tables.table import Table

_ROWS_AT_ONCE = 1 << 18
_SAMPLED_CELLS, _COMMON_VALUES = 20_000, 1000
_SMALL = re.compile(r"0*\d\d?")
_NOT_DATA = re.compile(r"\n((?:[^\n]* |Sub)?[Tt]otal|--[-+ ]+|\(\d+ rows?\))\n")
_PLACEHOLDER = re.compile(
    r"-1|(?:0x)?0[-0.: ]*|(?:\+\d{1,3})?\W*(?:(\d)(?:\W*\1){8,}|0?1\W*23\W*45\W*6\W*78\W*9\W*0?)|x{3,}|-+|\[\]|\(\)"
    r"|[(\[<]?(?:none|null|nil|n/?a|unknown|undefined|missing|blank|empty|deleted|tbd|dummy|noreply"
    r"|not?[-_. ]?(?:e?mail|phone|reply|provided|available|given|set))[)\]>]?(?:@[\w.-]+)?|(?:no|test)@[\w.-]+",
    re.IGNORECASE,
)


def warn_about_placeholders(messages: Messages, values: NDArray[Any], codes: Codes, marks: set[str], noun: str) -> None:
    """Warn about the `marks`, such as NULL, and about common values such as 0000000000 that stand for no value."""
    sampled = Counter(codes[:: codes.size // _SAMPLED_CELLS + 1].ravel().tolist())
    common = {at: str(values[at]) for at, _ in sampled.most_common(_COMMON_VALUES)}
    suspects = {at: value for at, value in common.items() if _PLACEHOLDER.fullmatch(value)}
    suspects |= {at: value for at, value in enumerate(values if marks else ()) if value in marks}
    for at, value in itertools.islice(suspects.items(), 10):
        others = (other for other in map(str, values) if other not in suspects.values())
        if re.fullmatch("0+|-1", value) and (len(values) == 1 or any(map(_SMALL.fullmatch, others))):
            continue  # the values are small numbers
        if (count := np.count_nonzero(codes == at)) > 1 or value in NULLS:
            cure = "If it is a placeholder for a missing value, leave those cells empty."
            messages.note(f"'{value}' was read like any other of the {noun}, in {count:,} cells. {cure}")
    split = {value: re.split(r"\s*[;|,\n]\s*", value) for value in common.values() if codes.shape[1] == 1}
    shared = Counter(
        part for parts in split.values() for part in set(parts) if part in split or re.search(r"@|\d{5}", part)
    )
    for value in (
        value
        for value, parts in split.items()
        if parts[1:] and any(shared[part] > 1 for part in parts) and " " not in "".join(parts)
    ):
        messages.note(f"{value[:60]!r} was read as one of the {noun}. If it is a list, write it as [a, b].")
        break


def warn_about_text(table: Table, values: NDArray[Any], joined: str, noun: str) -> None:
    """Warn about a value such as `Subtotal`, and about two that are the same once they are `folded`.

    `joined` has all the values that are text, between line feeds.
    """
    if any(mark[0] in joined and mark in joined for mark in ("Total", "total", "--", "(")) and (
        match := _NOT_DATA.search(joined)
    ):
        table.messages.note(f"{match[1][:60]!r} was read as one of the {noun}. If it is a total, remove that row.")
    has_outer_spaces = table.is_typed and (" \n" in joined or "\n " in joined)
    is_plain = not (has_outer_spaces or ("." in joined and ".\n" in joined)) and is_as_seen(joined, "NFKC")
    has_both_cases = not joined.isascii() or any(each in joined and each.upper() in joined for each in ascii_lowercase)
    if is_plain and not has_both_cases:
        return
    fold = str.casefold if is_plain else folded
    hashes = np.fromiter(
        map(hash, map(fold, map(str, values.tolist()))), np.int64, len(values)
    )  # far smaller than a set
    ordered = np.sort(hashes)
    if len(twice := ordered[1:][ordered[1:] == ordered[:-1]]):
        one, other = map(str, values[hashes == hashes[np.isin(hashes, twice).argmax()]][:2])
        more = f", as do {len(twice) - 1:,} more pairs" * (len(twice) > 1)
        cure = "If they mean the same, spell them the same."
        table.messages.note(f"{difference(one, other)}{more}, and were read as different {noun}. {cure}")


def check_one_kind(table: Table, columns: tuple[int, int], ends: Codes, nodes: int) -> None:
    left, right = map(table.label, columns)
    what = f"{left} values that share a {right}"
    if not table.header:
        what = f"names in column {left} that share a value in column {right}"
    key, via = (table.label(each) if table.header else each + 1 for each in columns)
    cure = Message("To link {}, give <key=key, via=via>.", what, key=key, via=via)
    spaces, overlap = id_spaces(left, right), _overlap(ends, nodes)
    if spaces and overlap:
        doubt = (
            f"{spaces[0]} and {spaces[1]} are separate id spaces, but some ids are in both and would become one node"
        )
        anyway = Message("To merge them anyway, give <columns=both>.", both=[each + 1 for each in columns])
        raise table.messages.refusal("{}. {} {}", doubt, cure, anyway)
    if not overlap and not are_a_pair(left, right) and _has_a_row_for_each_node(table, columns[0]):
        cure = Message("If it is one, give it with <nodes>, beside a file of edges. ") + cure
        table.messages.note(f"this looks like a table of nodes, but {left} and {right} were read as edges. " + cure)
    elif overlap and are_two_kinds(left, right):
        table.messages.note(
            f"{left} and {right} look like two kinds of thing, but equal ids were read as one node. " + cure
        )
    elif not overlap and len(ends) and (spaces or are_two_kinds(left, right) or len(ends) > nodes > 4):
        table.messages.note(
            f"the columns {left} and {right} have no name in common, so the graph has no triangle. " + cure
        )


def _has_a_row_for_each_node(table: Table, left: int) -> bool:
    contents = contents_of(table.sample(), left + 1)[left]
    is_plain = table.header is not None and not child_and_parent(table.header) and len(contents.cells) > 2
    return is_plain and (contents.is_unique or table.label(0).lower() == "id")


def _overlap(ends: Codes, nodes: int) -> bool:
    """Whether any node appears in both columns."""
    is_source, is_target = np.zeros((2, nodes), bool)
    for at in range(0, len(ends), _ROWS_AT_ONCE):
        sources, targets = ends[at : at + _ROWS_AT_ONCE].T
        is_source[sources] = is_target[targets] = True
        if is_source[targets].any() or is_target[sources].any():
            return True
    return False
