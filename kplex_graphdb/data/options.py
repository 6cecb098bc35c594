"""Each option is declared once, as a field of an `Options` class such as `Question`, `Projection` or `Destination`.

The field's name is the Python keyword. The flag and its help, the procedures' key, the check and the stored property
all follow from the declaration.
"""

import dataclasses
import shlex
from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple, Self, dataclass_transform

from kplex_graphdb.data.option_types import OptionType
from kplex_graphdb.errors import Mention, mention, refusal


class Option(NamedTuple):
    type: OptionType
    help: str = ""  # for `--help`; `{default}` stands for the default
    default: Any = None
    required: bool = False
    needs: str | None = None  # an option without which this one is refused, and has no default
    because: str = ""  # what this option does, to say why it needs the other
    flag: str = ""  # by default, the keyword with dashes
    key: str | None = ""  # in a procedure's config map; by default the keyword in camelCase; None if it has none
    stored_in: int = 0  # the oldest format in which a run can hold this option; 0 if it is not stored
    stored_as: str = ""  # the run's property; by default the key

    @property
    def may_be_none(self) -> bool:
        return self.default in (None, ()) or bool(self.needs and self.type.flag_type is not bool)

    def described(self, help: str) -> "Option":
        return self._replace(help=help)

    def named(self, name: str) -> "Option":
        """The declaration with its names filled in."""
        camel_case = name[0] + name.title().replace("_", "")[1:]
        return self._replace(
            flag=self.flag or flag_of(name),
            key=camel_case if self.key == "" else self.key,
            stored_as=self.stored_as or self.key or camel_case,
        )


DECLARED: dict[str, Option] = {}  # by keyword. Jobs that share an option may differ in all but its names


def option(type: OptionType, **more: Any) -> Any:
    return Option(type, **more)


def like(declared: Any, **changes: Any) -> Any:
    """An option of a base class, with another default or check for this job."""
    return declared._replace(**changes)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def as_flags(options: Mention) -> str:
    """The command's spelling of options.

    >>> as_flags({"min_size": None}), as_flags({"key": "the id", "columns": [2, 3]})
    ('--min-size', "--key 'the id' --columns 2,3")
    """
    words = []
    for name, value in options.items():
        flags = (DECLARED[name].flag if name in DECLARED else flag_of(name)).split("/")  # as in --header/--no-header
        words.append(flags[-(value is False)])
        if value is not None and not isinstance(value, bool):
            words.append(shlex.quote(",".join(map(str, value if isinstance(value, list) else [value]))))
    return " ".join(words)


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Options:
    """A subclass is a frozen dataclass. It checks each declared field when it is made."""

    takes: ClassVar[tuple[str, ...]] = ()  # the options that users can give, in the order of `--help`; by default all
    _declared: ClassVar[dict[str, Option]]
    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        fields = dataclasses.fields(dataclasses.dataclass(frozen=True, kw_only=True)(cls))
        cls._declared = {each.name: each.default.named(each.name) for each in fields if type(each.default) is Option}
        DECLARED.update(cls._declared)

    def __post_init__(self) -> None:
        for name, declared in self._declared.items():
            given = getattr(self, name)
            is_absent = type(given) is Option or (given is None and declared.may_be_none)
            self._set(name, None if is_absent else declared.type.check(mention(name), given))
        for name, declared in self._declared.items():
            is_given = getattr(self, name) is not None
            if declared.needs and getattr(self, declared.needs) in (None, ()):
                if is_given:
                    because = declared.because and f"{declared.because}, so it "
                    raise refusal("{} {}needs {}.", mention(name), because, mention(declared.needs))
            elif not is_given:
                self._set(name, declared.default)
        for name, declared in self._declared.items():
            if declared.required and getattr(self, name) is None:
                raise refusal("{} is required, and must be given a value.", mention(name))

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    @classmethod
    def options(cls) -> dict[str, Option]:
        """The options that users can give, by keyword."""
        return {name: cls._declared[name] for name in cls.takes or cls._declared}

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Self:
        """Build this class, and each `Options` field of it, from the keywords that it knows. Others are ignored."""
        given = {name: keywords[name] for name in cls._declared if name in keywords}
        return cls(**given, **{name: kind.of(keywords) for name, kind in cls._nested().items()})

    @classmethod
    def from_stored(cls, properties: Mapping[str, Any]) -> Self:
        stored = {each.stored_as: name for name, each in cls.options().items() if each.stored_in}
        given = {stored[key]: value for key, value in properties.items() if key in stored}
        return cls(**given, **{name: kind.from_stored(properties) for name, kind in cls._nested().items()})

    @classmethod
    def _nested(cls) -> dict[str, type["Options"]]:
        return {each.name: type(each.default) for each in dataclasses.fields(cls) if isinstance(each.default, Options)}

    def as_given(self, name: str) -> Any:
        """The option's value as plain data, or None if the option is not in use."""
        value, declared = getattr(self, name), self._declared[name]
        if isinstance(value, tuple):
            return list(map(declared.type.plain, value)) or None
        return None if isinstance(value, bool) and value == declared.default else value

    def to_store(self) -> list[tuple[Option, Any]]:
        """The options in use that a run stores, with their values."""
        own = [(each, self.as_given(name)) for name, each in self.options().items() if each.stored_in]
        nested = [pair for name in self._nested() for pair in getattr(self, name).to_store()]
        return [(declared, value) for declared, value in own if value is not None] + nested
