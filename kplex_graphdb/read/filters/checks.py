"""Errors and warnings about a filter that cannot work or that keeps nothing. Files and Neo4j share them."""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import Any

from numpy.typing import NDArray

from kplex_graphdb.data.conditions import ISO_TIME, NUMBER, Condition, Kind, kind_of, typed
from kplex_graphdb.data.filters import Filters, Tally
from kplex_graphdb.data.names import name_array
from kplex_graphdb.errors import InputError, Message, mention
from kplex_graphdb.read.cells import MISSING
from kplex_graphdb.read.local_styles import readings
from kplex_graphdb.read.tables.contents import UNSAVED_FORMULA
from kplex_graphdb.read.tables.spellings import as_seen, difference, folded, is_as_seen
from kplex_graphdb.support import progress
from kplex_graphdb.support.did_you_mean import suggestion

Examples = Mapping[Kind, Sequence[str]]  # some values of a property, by their kind

_SECOND_CONDITION = re.compile(r"\s(?:and|or)\s+\S+?\s*(?:[<>=]|!=)", re.IGNORECASE)
_AMOUNT_OR_DATE = re.compile(r"\W*\d[\d\W]*(?:[ap]m)?|\d+\W[a-z]{3,9}\W\d+", re.IGNORECASE)  # $950, 1,000, 15/01/2024
_PLAIN_FORMS = "Write the data in the form 1200.5 or 2024-01-31."
_HELD = {"number": "numbers", "boolean": "true and false", "time": "dates", "other": "values of another type"}
_WANTED = {"number": "a number", "boolean": "true or false", "time": "an ISO date, such as 2024-01-31"}


def unknown_property(name: str, condition: Condition, unit: str, known: Iterable[str]) -> InputError:
    advice = suggestion(condition.property, sorted(known), "They have")
    return InputError(_quoted(name, condition) + f": no {unit} has the property {condition.property!r}. {advice}")


def as_compared(name: str, condition: Condition, values: NDArray[Any]) -> NDArray[Any]:
    """A file's values, with numbers or dates in a local style parsed if the condition asks for such a value."""
    kind, cells = kind_of(condition.value), values.tolist() if values.dtype == object else []
    texts = [cell for cell in cells if isinstance(cell, str) and cell not in MISSING]
    where = _about(name, condition)
    if UNSAVED_FORMULA in texts:
        raise InputError(where + f"holds {UNSAVED_FORMULA[1:]}")
    if kind in ("number", "time") and not condition.is_quoted and (parsed := _in_one_style(where, condition, texts)):
        return name_array(parsed.get(cell) if isinstance(cell, str) else cell for cell in cells)
    wanted = as_seen(condition.text)
    twins = {
        text for text in ([] if is_as_seen("\n".join([*texts, condition.text])) else texts) if as_seen(text) == wanted
    }
    return name_array(condition.text if cell in twins else cell for cell in cells) if twins else values


def _in_one_style(where: str, condition: Condition, texts: list[str]) -> dict[str, Any] | None:
    """The value of each text, or None to compare them as text. Raises if the choice of a style would matter."""
    kind = kind_of(condition.value)
    odd = next(itertools.filterfalse((NUMBER if kind == "number" else ISO_TIME).fullmatch, texts), None)
    if odd is None or not readings([odd], kind)[0]:
        return None
    first, *others = readings(texts, kind)
    if unlike := next((text for text in texts if text not in first), None):
        if condition.operator[0] in "<>" or kind == "time":
            doubt = f"{unlike[:60]!r}, which is not a {kind} in the style of {max(first, key=len, default=odd)!r}"
            raise InputError(where + f"holds {doubt}. {_PLAIN_FORMS}")
        return None
    for text, other in itertools.product(texts, others):
        if condition.holds(first[text]) != condition.holds(other[text]):
            doubt = f"{text!r}, which is ambiguous: it may be {first[text]} or {other[text]}"
            raise InputError(where + f"holds {doubt}. {_PLAIN_FORMS}")
    return first


def check_comparable(name: str, condition: Condition, examples: Examples) -> None:
    """Raise if the condition cannot be compared with the property's values, and warn of likely mistakes.

    `name` is the filter that has the condition: "node_where" or "rel_where".
    """
    where, note = _about(name, condition), progress.listener().note
    if _SECOND_CONDITION.search(condition.text):
        advice = Message("For AND, repeat the filter. OR is possible only in Neo4j, with <query>.")
        note(where + f"is compared with {condition.text!r} as one value. " + advice)
    if not any(map(condition.can_compare, examples)):
        kind = next(iter(examples))
        cure = f"Compare it with {_WANTED[kind]}." if kind in _WANTED else Message("Use <query> to test it.")
        raise InputError(where + f"holds {_HELD[kind]}, which cannot be compared with {condition.text!r}. " + cure)
    if (texts := examples.get("text")) and not condition.is_quoted:
        _check_as_text(where, condition, texts)


def _check_as_text(where: str, condition: Condition, texts: Sequence[str]) -> None:
    """Check a condition on a text property. As text, 10 sorts before 5, and 31/01/2024 after 2025-01-01."""
    own, is_ordering, note = kind_of(condition.value), condition.operator[0] in "<>", progress.listener().note
    as_text = "To compare letter by letter, put the condition's value in quotes."
    if own == "text" and is_ordering and _AMOUNT_OR_DATE.fullmatch(condition.text):
        raise InputError(
            where + f"is text, and {condition.text!r} is no plain number or ISO date. Write both the data and the "
            f"condition in the form 1200.5 or 2024-01-31. {as_text}"
        )
    if own == "text" and condition.text.lower() == "null":
        note(where + f"is compared with the text {condition.text!r}. A missing property fails every condition.")
    wanted = folded(condition.text)
    if not is_ordering and (alike := next((t for t in texts if t != condition.text and folded(t) == wanted), None)):
        note(where + f"holds another spelling, which does not match: {difference(alike, condition.text)}.")
    if own not in ("number", "time"):
        return
    odd = max((text for text in texts if text and kind_of(typed(text)) != own), key=len, default=None)
    if odd and (is_ordering or own == "time"):
        raise InputError(
            where + f"holds text such as {odd[:60]!r}, which is not {_WANTED[own]}. Correct the data. {as_text}"
        )
    if own == "number" and (
        is_ordering or (odd and any(typed(t) == condition.value for t in set(texts) - {condition.text}))
    ):
        note(where + "holds numbers as text, which is compared letter by letter: '10' < '5', and '5.0' != '5'.")
    if own == "time" and (unlike := next((text for text in texts if _may_be_misordered(text, condition)), None)):
        note(where + f"is text such as {unlike!r}, which is compared letter by letter. Write the value in that form.")


def _may_be_misordered(text: str, condition: Condition) -> bool:
    """Whether the text and the condition's time differ in format, so that comparing them as text may be wrong.

    A bare date is safe with < and >=: it is a prefix of that day's times, so it sorts between them and earlier days.
    """
    is_alike = re.sub(r"\d", "0", text) == re.sub(r"\d", "0", condition.text)
    return bool(text) and not is_alike and not (len(condition.text) == 10 and condition.operator in ("<", ">="))


def warn_if_nothing_kept(
    filters: Filters, tallies: Sequence[Tally], keeps_any: Callable[[str, Condition], bool], is_partial: bool = False
) -> None:
    """Warn about each filter that left out everything, and name the condition responsible if there is just one.

    `keeps_any(filter name, condition)` returns whether that condition keeps anything when it is applied alone.
    """
    for tally in tallies:
        if tally.left_out and not tally.kept:
            culprit = mention(tally.name, None if tally.value is True else tally.value)
            if isinstance(conditions := getattr(filters, tally.name), tuple):
                alone = [each for each in conditions if len(conditions) == 1 or not keeps_any(tally.name, each)]
                quoted = (_quoted(tally.name, each) for each in alone[:1] or conditions)
                culprit = reduce(partial(Message, "{} together with {}"), quoted)
            where = " in the part of the graph that this question needs" * is_partial
            progress.listener().note(culprit + f" keeps no {tally.unit}{where}: it left out all {tally.left_out:,}.")


def _about(name: str, condition: Condition) -> Message:
    """The start of a sentence about the condition's property."""
    return _quoted(name, condition) + f": {condition.property!r} "


def _quoted(name: str, condition: Condition) -> Message:
    return Message("{} {!r}", mention(name), condition.written)
