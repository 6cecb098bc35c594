"""`kplex load`."""

from typing import Annotated

import typer

from kplex_graphdb.cli.inputs import graph_in
from kplex_graphdb.cli.login import opened
from kplex_graphdb.cli.options import FileFlags, Json, ServerFlags, flag, grouped
from kplex_graphdb.show.sentences import count
from kplex_graphdb.show.terminal.console import print_json, say
from kplex_graphdb.show.terminal.progress_bar import with_progress


@grouped
def load(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A graph file, or - for stdin.", show_default=False)],
    label: Annotated[str, flag(None, "LABEL", "The label of the nodes (default: Node).", "--label")] = "Node",
    rel_type: Annotated[str, flag(None, "TYPE", "The type of the relationships (default: LINK).")] = "LINK",
    key: Annotated[str, flag(None, "PROPERTY", "The property that gets each name (default: id).")] = "id",
    json: Json = False,
    server: ServerFlags,
    file_flags: FileFlags,
) -> None:
    """Load a graph file into Neo4j. Running it again adds nothing.

    \b
    Example:
      kplex load friends.csv --label Person --rel-type KNOWS --key name
    """
    from kplex_graphdb.show.json_output import size_as_json
    from kplex_graphdb.show.terminal.results import describe_graph
    from kplex_graphdb.store.load import load as load_graph

    graph = graph_in(file, file_flags)
    with opened(server) as connection:
        added = with_progress(lambda: load_graph(connection, graph, label, rel_type, key))
    if json:
        print_json({"graph": size_as_json(graph), "added": added._asdict()})
    else:
        say(f"The file has {describe_graph(graph)}.")
        say(f"Added {count(added.nodes, 'node')} and {count(added.relationships, 'relationship')}.")
