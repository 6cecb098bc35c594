"""Declares each option once, as a field of a dataclass such as `Question`, `Projection` or `Destination`.

The field's name is the Python keyword. The command-line flag and the procedures' config key are derived from the field.
"""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from kplex_graphdb.errors import InputError

T = TypeVar("T")
Mode = Literal["find", "enumerate", "reduce", "communities", "sweep"]

MAX_NUMBER = 2**31 - 1
ALL_MODES: tuple[Mode, ...] = ("find", "enumerate", "reduce", "communities", "sweep")
SEARCHES: tuple[Mode, ...] = ("find", "enumerate")


@dataclass(frozen=True)
class Option:
    kind: Any  # the type of the flag's value
    metavar: str | None
    help: str | Mapping[Mode, str]  # the `--help` text, or one for each mode
    modes: tuple[Mode, ...] = ALL_MODES  # the modes that accept the option
    required_in: tuple[Mode, ...] = ()
    flag: str | None = None  # the command-line flag; by default the field's name with dashes
    key: str | None = None  # the key in a procedure's config map; by default the field's name in camelCase


def option(default: Any, declared: Option) -> Any:
    return dataclasses.field(default=default, metadata={"option": declared})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def options_of(options_class: type[Any]) -> dict[str, Option]:
    """The options of a dataclass, each with its flag and its key filled in."""
    declared = {field.name: field.metadata["option"] for field in dataclasses.fields(options_class) if field.metadata}
    return {
        name: dataclasses.replace(
            each,
            flag=each.flag or flag_of(name),
            key=each.key or name[0] + name.title().replace("_", "")[1:],
        )
        for name, each in declared.items()
    }


def from_options(options_class: type[T], given: Mapping[str, Any], **more: Any) -> T:
    """Build `options_class` from `more` and the entries of `given` that are its options. Other entries are ignored."""
    return options_class(**{name: given[name] for name in options_of(options_class) if name in given}, **more)


def as_tuple(given: Any) -> tuple[Any, ...]:
    """The values of an option that takes None, one value or several."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return tuple(given)
    return () if given is None else (given,)


def require_count(name: str, value: Any) -> None:
    """Raise unless the option `name` is None, or a whole number from 1."""
    if value is not None and (type(value) is not int or not 1 <= value <= MAX_NUMBER):
        raise InputError(f"{flag_of(name)} must be a whole number from 1 to {MAX_NUMBER:,}, not {value!r}.")
