"""The types of value that options take, each with its check."""

import math
import numbers
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from kplex_graphdb.errors import InputError, Message, refusal
from kplex_graphdb.support.cypher import checked_name

MAX_NUMBER = 2**31 - 1


class OptionType(NamedTuple):
    flag_type: Any  # what the command parses
    metavar: str | None
    check: Callable[[Message, Any], Any] = lambda _, value: value  # (the option, a value) -> the value to keep
    from_flag: Callable[[Any], Any] = lambda parsed: parsed  # turns what the command parsed into a Python value
    plain: Callable[[Any], Any] = lambda item: item  # turns an item of a checked tuple back into what was given
    keeps_last: bool = False


def as_tuple(given: Any) -> tuple[Any, ...]:
    """The values of an option that takes one value or several."""
    return tuple(given) if isinstance(given, Iterable) and not isinstance(given, str | bytes) else (given,)


def whole_number(metavar: str, least: int, hint: str = "", most: int = MAX_NUMBER) -> OptionType:
    def check(option: Message, value: Any) -> int:
        is_whole = _is_a(value, numbers.Integral)
        if not is_whole or not least <= value <= most:
            wanted = f"at most {most:,}" if is_whole and value > most else f"at least {least}"
            reason = hint and f" ({hint})"
            raise refusal("{} must be a whole number, {}, not {!r}{}.", option, wanted, value, reason)
        return int(value)

    return OptionType(int, metavar, check)


def real_number(metavar: str, accepts: Callable[[float], bool], wanted: str) -> OptionType:
    def check(option: Message, value: Any) -> float:
        if not _is_a(value, numbers.Real) or not accepts(value):
            raise refusal("{} must be {}, not {!r}.", option, wanted, value)
        return float(value)

    return OptionType(float, metavar, check)


def choice(what: str, known: Iterable[str]) -> OptionType:
    def check(_: Message, value: Any) -> str:
        if not isinstance(value, str) or value not in known:
            raise InputError(f"There is no {what} {value!r}. Choose one of: {', '.join(known)}.")
        return value

    return OptionType(str, "NAME", check)


def stored_name(metavar: str, what: str) -> OptionType:
    """A name in Neo4j, such as a property's."""
    return OptionType(str, metavar, lambda option, value: checked_name(value, f"{what} for " + option))


def stored_names(metavar: str, what: str) -> OptionType:
    """One name in Neo4j or several, kept as a tuple without repeats."""
    check = stored_name(metavar, what).check
    return OptionType(list[str], metavar, lambda at, given: tuple(dict.fromkeys(check(at, x) for x in as_tuple(given))))


def last_of_several(kind: OptionType) -> OptionType:
    """For a flag that users may expect to be repeatable. The command says that only the last one counts."""
    return kind._replace(flag_type=list[kind.flag_type], from_flag=lambda given: given[-1], keeps_last=True)  # type: ignore[name-defined]


def _checked_switch(option: Message, value: Any) -> bool:
    if not isinstance(value, bool):
        raise refusal("{} must be true or false, not {!r}.", option, value)
    return value


def _is_a(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


SWITCH = OptionType(bool, None, _checked_switch)
SECONDS = real_number("SECONDS", lambda value: 0 <= value <= math.inf, "a number of seconds, zero or more")
