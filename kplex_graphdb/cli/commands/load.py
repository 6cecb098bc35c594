"""`kplex load`."""

from typing import Annotated

import typer

from kplex_graphdb.cli.inputs import warn_if_keyboard
from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import Given, Json, ServerFlags, flag, grouped
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.show.sentences import count
from kplex_graphdb.show.terminal.console import paragraph, print_json, say
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.support.did_you_mean import first_names

_FILE_HELP = "A graph file, or - for stdin. It may be left out if --nodes is given."
_VIA_HELP = (
    "Create a shared node for each value in this column, such as phone, and connect it to its row's node. "
    "--key must then be the column that names those nodes. Repeatable."
)
_EVERY_ROW_HELP = (
    "Create a relationship for every row, keeping its direction, with the other columns as properties "
    "(default: one relationship for each linked pair, without properties)."
)


@grouped
def load(
    *,
    file: Annotated[str | None, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)] = None,
    label: Annotated[str, flag(None, "LABEL", "The label to give the nodes (default: Node).", "--label")] = "Node",
    rel_type: Annotated[str, flag(None, "TYPE", "The type to give the relationships (default: LINK).")] = "LINK",
    key: Annotated[
        str | None, flag(None, "PROPERTY", "The property that stores each node's name (default: id).")
    ] = None,
    via: Annotated[list[str] | None, flag(None, "COLUMN", _VIA_HELP)] = None,
    every_row: Annotated[bool, flag(None, None, _EVERY_ROW_HELP, "--every-row")] = False,
    json: Json = False,
    server: ServerFlags,
    file_options: Annotated[Given, ReadOptions],
) -> None:
    """Load a graph file into Neo4j. Running it again adds nothing.

    \b
    Examples:
      kplex load friends.csv --label Person --rel-type KNOWS --key name
      kplex load ratings.csv --label User --rel-type RATED --every-row
      kplex load calls.csv --nodes people.csv --label Person
      kplex load accounts.csv --label Account --key account \\
        --via phone --via email
    """
    from kplex_graphdb.show.terminal.graph import describe_graph
    from kplex_graphdb.store.load import LoadTarget
    from kplex_graphdb.usecases.load import read_to_load

    target = LoadTarget(label, rel_type, "id" if key is None else key)
    options = ReadOptions(
        **file_options.values, key=target.key if via else key, via=tuple(via or ()), every_row=every_row
    )
    if file is None and (options.nodes is None or via or options.columns):
        raise InputError("Give the FILE with the graph's links. Only --nodes can be loaded without one.")
    warn_if_keyboard(file or "")
    read = with_progress(lambda: read_to_load(file, options))
    with connected(server) as connection:
        added = with_progress(lambda: read.into(connection, target))
    if json:
        described = {"properties": {"nodes": read.described, "names": list(read.properties)}} if options.nodes else {}
        print_json({"graph": {"nodes": read.nodes, "edges": read.edges}, "added": added._asdict(), **described})
    else:
        if file is None:
            say(f"The file has {count(read.nodes, 'node')}.")
        elif via:
            say(f"The file has {count(read.nodes - read.values, 'key')} and {count(read.values, 'value')}.")
        elif read.graph:
            paragraph(f"The file has {describe_graph(read.graph)}.")
        else:
            say(f"The file has {count(read.nodes, 'node')} and {count(read.edges, 'row')}.")
        say(f"Added {count(added.nodes, 'node')} and {count(added.relationships, 'relationship')}.")
        if read.properties:
            paragraph(f"Set {first_names(list(read.properties))} on {count(read.described, 'node')}.")
