"""The flags that several commands share, and `grouped`, which passes a set of flags to a command as one argument."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple, get_args

import typer

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.options import Mode, flag_of, options_of
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.read_options import ReadOptions


def flag(panel: str | None, metavar: str | None, text: str, *names: str, **more: Any) -> Any:
    """A Typer option with the help `text`, listed under the heading `panel` in `--help`."""
    return typer.Option(*names, metavar=metavar or " ", help=text, rich_help_panel=panel, show_default=False, **more)


_PANELS: dict[type, str] = {
    Question: "Question",
    Destination: "Output",
    Projection: "Graph from Neo4j (--key, --show and the --via options work on files too)",
    Filters: "Filters on nodes and links (for Neo4j or a file)",
    ReadOptions: "Graph from a file (usually detected from its content)",
}
output_flag = functools.partial(flag, "Output")
_server = functools.partial(flag, "Connection (default: the NEO4J_* variables, then the local server)")

File = Annotated[
    str | None,
    typer.Argument(metavar="FILE", help="A graph file, or - for stdin (default: read from Neo4j).", show_default=False),
]
Json = Annotated[bool, output_flag(None, "Print the result as one JSON document.", "--json")]


@dataclass
class Options:
    """The options that the user gave for one dataclass, such as `Question` or `Projection`."""

    values: dict[str, Any]  # by the option's name
    flags: list[str]  # the flag of each value, in the same order


class Declared(NamedTuple):
    """Annotates an `Options` argument: its flags are the options of `options_class` that apply in `mode`."""

    options_class: type
    mode: Mode


FileOptions = Annotated[Options, Declared(ReadOptions, "find")]
FilterOptions = Annotated[Options, Declared(Filters, "find")]
Report = Annotated[
    Path | None, output_flag("FILE", "Also write a report: FILE.html, or FILE.graphml for Gephi and Cytoscape.")
]
Csv = Annotated[bool, output_flag(None, "Print the result as CSV, with a header row.", "--csv")]


@dataclass
class Flags:
    def given(self) -> list[str]:
        """The flags of this group that were used."""
        used = (field.name for field in dataclasses.fields(self) if getattr(self, field.name) not in (None, []))
        return list(map(flag_of, used))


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


# The flags as Typer parameters, and the function that builds the command's argument from their values.
FlagGroup = tuple[list[inspect.Parameter], Callable[[dict[str, Any]], Any]]


def _declared_group(options_class: type, mode: Mode) -> FlagGroup:
    declared = {name: option for name, option in options_of(options_class).items() if mode in option.modes}
    parameters = []
    for name, option in declared.items():
        text = option.help if isinstance(option.help, str) else option.help[mode]
        annotation = Annotated[option.kind | None, flag(_PANELS[options_class], option.metavar, text, str(option.flag))]  # type: ignore[name-defined]
        default = inspect.Parameter.empty if mode in option.required_in else None
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        )

    def gathered(values: dict[str, Any]) -> Options:
        given = {name: value for name, value in values.items() if value not in (None, [])}
        flags = [str(declared[name].flag).split("/")[-(value is False)] for name, value in given.items()]  # --no-header
        return Options(given | {name: False for name in given if str(declared[name].flag).startswith("--no-")}, flags)

    return parameters, gathered


def _group_of(annotation: Any) -> FlagGroup | None:
    if isinstance(annotation, type) and issubclass(annotation, Flags):
        return list(inspect.signature(annotation).parameters.values()), lambda values: annotation(**values)
    return next((_declared_group(*mark) for mark in get_args(annotation) if isinstance(mark, Declared)), None)


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Expand each `Flags` or `Options` argument into separate flags for Typer, and rebuild it when the command runs."""
    groups: dict[str, FlagGroup] = {}
    parameters: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if group := _group_of(parameter.annotation):
            groups[parameter.name] = group
        parameters += group[0] if group else [parameter]

    @functools.wraps(command)
    def spread(**values: Any) -> None:
        for name, (flags, gathered) in groups.items():
            values[name] = gathered({each.name: values.pop(each.name) for each in flags})
        command(**values)

    spread.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in parameters])  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
