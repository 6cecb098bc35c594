"""The flags that several commands share, and `grouped`, which passes a set of flags to a command as one argument."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from inspect import Parameter
from pathlib import Path
from types import NoneType
from typing import Annotated, Any, NamedTuple, get_args

import typer

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.options import Options, as_flags, flag_of
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.show.terminal.console import warn


def flag(panel: str | None, metavar: str | None, text: str, *names: str, **more: Any) -> Any:
    """A Typer option with the help `text`, listed under the heading `panel` in `--help`."""
    return typer.Option(*names, metavar=metavar or " ", help=text, rich_help_panel=panel, show_default=False, **more)


_PANELS: dict[type, str] = {
    Question: "Question",
    Destination: "Output",
    Projection: "Graph from Neo4j (--key, --show, --via and --weight work on files too)",
    Filters: "Filters on nodes and links (for Neo4j or a file)",
    ReadOptions: "Graph from a file (usually detected from its content)",
}
output_flag = functools.partial(flag, "Output")
_server = functools.partial(flag, "Connection (default: the NEO4J_* variables, then the local server)")

Json = Annotated[bool, output_flag(None, "Print the result as one JSON document.", "--json")]
Csv = Annotated[bool, output_flag(None, "Print the result as CSV, with a header row.", "--csv")]


class Given(NamedTuple):
    """The options of one class that the user gave. `Annotated[Given, Projection]` makes flags of that class's."""

    values: dict[str, Any]  # by keyword
    flags: list[str]  # the flag of each value, in the same order


class Flags:
    """A dataclass whose fields are flags, or groups of flags."""


@dataclass
class ServerFlags(Flags):
    uri: Annotated[str | None, _server("URI", "The server's address, such as neo4j://localhost:7687.", "--uri")] = None
    user: Annotated[
        str | None, _server("NAME", "The user (default: neo4j). The password comes from NEO4J_PASSWORD or a prompt.")
    ] = None
    database: Annotated[str | None, _server("NAME", "The database (default: the user's home database).")] = None
    env_file: Annotated[
        Path | None, _server("FILE", "Read the NEO4J_* settings from this file, such as Aura's credentials file.")
    ] = None

    def given(self) -> dict[str, Any]:
        """The value of each flag that was used."""
        return {flag_of(name): value for name, value in vars(self).items() if value is not None}


# The flags as Typer parameters, and the function that builds the command's argument from the values of all flags.
FlagGroup = tuple[list[Parameter], Callable[[dict[str, Any]], Any]]


def _flags_for(kind: type[Options], may_be_absent: bool) -> list[Parameter]:
    panel, parameters = next(panel for base, panel in _PANELS.items() if issubclass(kind, base)), []
    for name, option in kind.options().items():
        declared = flag(panel, option.type.metavar, option.help.format(default=option.default), option.flag)
        annotation = Annotated[option.type.flag_type | None, declared]  # type: ignore[name-defined]
        default = Parameter.empty if option.required and not may_be_absent else None
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation))
    return parameters


def _given(kind: type[Options], values: dict[str, Any]) -> Given:
    used = {name: option for name, option in kind.options().items() if values[name] not in (None, [])}
    flags = [as_flags({name: False if values[name] is False else None}) for name in used]
    for name, spelled in zip(used, flags, strict=True):
        if used[name].type.keeps_last and len(values[name]) > 1:
            warn(f"{spelled} was given {len(values[name])} times, and only the last counts: {values[name][-1]}.")
    return Given({name: option.type.from_flag(values[name]) for name, option in used.items()}, flags)


def _group_of(parameter: Parameter) -> FlagGroup:
    """An argument may be `Flags`; `Options`; `Options | None`, which is None without a flag; `Given`; or one flag."""
    kind, *more = get_args(parameter.annotation) or [parameter.annotation]
    if kind is Given:
        return _flags_for(more[0], may_be_absent=True), functools.partial(_given, more[0])
    if isinstance(kind, type) and issubclass(kind, Options):
        is_optional = more == [NoneType]

        def build(values: dict[str, Any]) -> Options | None:
            given = _given(kind, values).values
            return None if is_optional and not given else kind(**given)

        return _flags_for(kind, is_optional), build
    if isinstance(kind, type) and issubclass(kind, Flags):
        return _call_with_groups(kind)
    return [parameter.replace(kind=parameter.KEYWORD_ONLY)], lambda values: values[parameter.name]


def _call_with_groups(function: Callable[..., Any]) -> FlagGroup:
    groups = {name: _group_of(parameter) for name, parameter in inspect.signature(function).parameters.items()}
    flags = [each for own, _ in groups.values() for each in own]
    return flags, lambda values: function(**{name: build(values) for name, (_, build) in groups.items()})


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Expand each argument that is a group into separate flags for Typer, and build it when the command runs."""
    flags, call = _call_with_groups(command)

    @functools.wraps(command)
    def spread(**values: Any) -> None:
        call(values)

    spread.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    spread.__annotations__ = {each.name: each.annotation for each in flags}
    return spread
