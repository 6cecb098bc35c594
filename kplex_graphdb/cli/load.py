"""`kplex load`."""

from typing import Annotated

import typer

from kplex_graphdb.cli.answers import describe_graph
from kplex_graphdb.cli.options import FileFlags, Json, ServerFlags, flag, grouped
from kplex_graphdb.cli.sources import opened, read_file
from kplex_graphdb.cli.terminal import print_json, say, watched
from kplex_graphdb.wording import count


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
    from kplex_graphdb.database.load import load as load_graph

    graph = read_file(file, file_flags)
    with opened(server) as database:
        added = watched(lambda: load_graph(database._link, graph, label, rel_type, key))
    if json:
        print_json({"graph": {"nodes": graph.node_count, "edges": graph.edge_count}, "added": added._asdict()})
    else:
        say(f"The file has {describe_graph(graph)}.")
        say(f"Added {count(added.nodes, 'node')} and {count(added.relationships, 'relationship')}.")
