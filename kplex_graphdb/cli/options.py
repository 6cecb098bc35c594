"""Flags that several commands share.

A command takes a whole group of them as one argument: `grouped` spreads the fields of each
dataclass argument into flags, and gathers them again.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer


def flag(panel: str | None, metavar: str | None, text: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar or " ", help=text, rich_help_panel=panel, show_default=False, **more)


question_flag = functools.partial(flag, "Question")
output_flag = functools.partial(flag, "Output")
_server = functools.partial(flag, "Connection (default: the NEO4J_* variables, then the local server)")
_graph = functools.partial(flag, "Graph from Neo4j")
_file = functools.partial(flag, "Graph from a file (needed only where its content leaves a doubt)")

File = Annotated[
    str | None,
    typer.Argument(metavar="FILE", help="A graph file, or - for stdin. Without it, Neo4j is used.", show_default=False),
]
Json = Annotated[bool, output_flag(None, "Print one JSON document.", "--json")]
K = Annotated[int, question_flag("K", "In a k-plex, each member may miss K, itself counted; 1 is a clique.", "-k")]
Model = Annotated[
    str, question_flag("NAME", "plex (default); defective: at most K links missing; club: at most K hops apart.")
]
MinSize = Annotated[int | None, question_flag("Q", "Nothing smaller is wanted.")]
TimeLimit = Annotated[float | None, question_flag("SECONDS", "Stop with the best so far.")]
Threads = Annotated[int | None, question_flag("N", "Use at most N threads (default: all cores).")]
Scheduler = Annotated[str | None, question_flag("ADDRESS", "Search on this Dask cluster, not on threads.")]
Write = Annotated[str | None, output_flag("NAME", "Store the result in Neo4j as the run NAME.")]
NoMemberLabel = Annotated[
    bool, output_flag(None, "With --write, do not label the members KPlexMember.", "--no-member-label")
]


@dataclass
class Flags:
    def given(self) -> list[str]:
        """The flags of this group that were used."""
        used = (field.name for field in dataclasses.fields(self) if getattr(self, field.name) not in (None, []))
        return ["--" + name.replace("_", "-") for name in used]


@dataclass
class ServerFlags(Flags):
    uri: Annotated[str | None, _server("URI", "Such as neo4j://localhost:7687.", "--uri")] = None
    user: Annotated[str | None, _server("NAME", "The password comes from NEO4J_PASSWORD or a prompt.")] = None
    database: Annotated[str | None, _server("NAME", "Default: the user's home database.")] = None
    env_file: Annotated[Path | None, _server("FILE", "A file of NEO4J_* settings, such as Aura's.")] = None


@dataclass
class ProjectionFlags(Flags):
    label: Annotated[list[str] | None, _graph("LABEL", "Nodes to take; repeatable (default: all).", "--label")] = None
    rel_type: Annotated[list[str] | None, _graph("TYPE", "Relationships to take; repeatable (default: all).")] = None
    key: Annotated[str | None, _graph("PROPERTY", "The unique property that names nodes (default: elementId).")] = None
    show: Annotated[str | None, _graph("PROPERTY", "A caption to show beside each member.")] = None
    via: Annotated[
        list[str] | None, _graph("LABEL", "Link nodes that share a neighbour with this label; repeatable.")
    ] = None
    min_shared: Annotated[int | None, _graph("N", "They must share N such neighbours (default: 1).")] = None
    max_via_degree: Annotated[int | None, _graph("N", "Skip a neighbour that more than N share (default: 1000).")] = (
        None
    )
    query: Annotated[str | None, _graph("CYPHER", "Read-only Cypher that returns nodes as source and target.")] = None
    param: Annotated[list[str] | None, _graph("NAME=JSON", "A parameter of --query; repeatable.")] = None


@dataclass
class FileFlags(Flags):
    format: Annotated[
        str | None, _file("NAME", "edges, matrix, dimacs, dimacs-binary, metis, mtx, graphml, gml, pajek.")
    ] = None
    columns: Annotated[str | None, _file("A,B", "The two columns with an edge's ends, by name or number.")] = None
    delimiter: Annotated[str | None, _file("CHAR", "The separator: a character, tab or space.")] = None
    header: Annotated[bool | None, _file(None, "Whether the first row names the columns.", "--header/--no-header")] = (
        None
    )
    encoding: Annotated[str | None, _file("NAME", "Such as cp1250 (default: Unicode or cp1252).")] = None


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    groups: dict[str, type] = {}
    parameters: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and issubclass(parameter.annotation, Flags):
            groups[parameter.name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation).parameters.values()
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def spread(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field: values.pop(field) for field in inspect.signature(group).parameters})
        command(**values)

    spread.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in parameters])  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
