"""Declares each option once, as a field of a dataclass such as `Question`, `Projection` or `Destination`.

The field's name is the Python keyword. The command-line flag and the procedures' config key are derived from the field.
"""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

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


def options_of(holder: type[Any]) -> dict[str, Option]:
    """The options of a dataclass, each with its flag and its key filled in."""
    declared = {field.name: field.metadata["option"] for field in dataclasses.fields(holder) if field.metadata}
    return {
        name: dataclasses.replace(
            each,
            flag=each.flag or "--" + name.replace("_", "-"),
            key=each.key or name[0] + name.title().replace("_", "")[1:],
        )
        for name, each in declared.items()
    }


def from_options(holder: type[T], given: Mapping[str, Any], **more: Any) -> T:
    """Build `holder` from `more` and the entries of `given` that are its options. Other entries are ignored."""
    return holder(**{name: given[name] for name in options_of(holder) if name in given}, **more)
