"""`kplex load`."""

from typing import Annotated

import typer

from kplex_graphdb.cli.inputs import reading
from kplex_graphdb.cli.login import opened
from kplex_graphdb.cli.options import FileOptions, Json, ServerFlags, flag, grouped
from kplex_graphdb.data.read_options import ReadOptions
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
    via: Annotated[
        list[str] | None,
        flag(
            None,
            "COLUMN",
            "Make a node of each value in this column of a table; repeatable. --key then names a column too.",
        ),
    ] = None,
    json: Json = False,
    server: ServerFlags,
    file_options: FileOptions,
) -> None:
    """Load a graph file into Neo4j. Running it again adds nothing.

    \b
    Examples:
      kplex load friends.csv --label Person --rel-type KNOWS --key name
      kplex load accounts.csv --label Account --key account --via phone --via email
    """
    from kplex_graphdb.data.graph import NamedGraph
    from kplex_graphdb.read.files.formats import read_unlinked
    from kplex_graphdb.show.terminal.results import describe_graph
    from kplex_graphdb.store import load as loading

    options = ReadOptions(**file_options.values, key=key if via else None, via=via or ())
    read = reading(file, lambda: read_unlinked(file, options))
    with opened(server) as connection:
        if isinstance(read, NamedGraph):
            nodes, edges, described = read.node_count, read.edge_count, describe_graph(read)
            added = with_progress(lambda: loading.load(connection, read, label, rel_type, key))
        else:
            values, edges = sum(len(c.values) for c in read.columns), sum(len(c.pairs) for c in read.columns)
            nodes, described = len(read.keys) + values, f"{count(len(read.keys), 'key')} and {count(values, 'value')}"
            added = with_progress(lambda: loading.load_incidence(connection, read, label, rel_type, key))
    if json:
        print_json({"graph": {"nodes": nodes, "edges": edges}, "added": added._asdict()})
    else:
        say(f"The file has {described}.")
        say(f"Added {count(added.nodes, 'node')} and {count(added.relationships, 'relationship')}.")
