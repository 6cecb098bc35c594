"""`kplex query`."""

import heapq
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import Csv, Json, ServerFlags, flag, grouped, output_flag
from kplex_graphdb.errors import InputError, KPlexError
from kplex_graphdb.show.terminal.console import print_csv, print_json, say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.show.terminal.tables import RightAligned, print_table

if TYPE_CHECKING:
    from kplex_graphdb.database.values import Table

_TOP_BRIDGES = 20
_NODE_HELP = "For of-node: the node to look up, by its value of the run's --key."
_CYPHER_HELP = "Print the query's Cypher instead of running it, to paste into Neo4j Browser."


@grouped
def query(
    *,
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of the queries above.", show_default=False)],
    run: Annotated[str | None, flag(None, "NAME", "The stored run to query. Optional if there is only one.")] = None,
    node: Annotated[str | None, flag(None, "KEY", _NODE_HELP)] = None,
    json: Json = False,
    csv: Csv = False,
    cypher: Annotated[bool, output_flag(None, _CYPHER_HELP, "--cypher")] = False,
    server: ServerFlags,
) -> None:
    """Run a ready-made query on the groups or communities of a stored run.

    \b
      members   a row for each member
      summary   a row for each group or community
      of-node   the groups, or the community, that contain --node
      overlap   the members that two groups share
      fringe    non-members with many links into a group
      bridges   members with links into other groups or communities
      evidence  the shared nodes that link the members, for a run made with --via

    \b
    Example:
      kplex query members --run core --csv
    """
    from kplex_graphdb.store.queries import query_text, run_query

    text = query_text(name)
    if json + csv + cypher > 1:
        raise InputError("Choose one of --json, --csv and --cypher.")
    if cypher:
        print(_text_for_run(name, run, server) or text if run else text, end="")
        return
    with connected(server) as connection:
        table = with_progress(lambda: run_query(connection, name, run, node))
    if json:
        print_json(table.dicts())
    elif csv:
        print_csv(table.columns, table.rows)
    elif "share" in table.columns and table.rows:
        _print_top_bridges(table)
    else:
        _print_for_people(table, f"{node} is in no group or community of this run." if node else "No rows.")


def _text_for_run(name: str, run: str, server: ServerFlags) -> str | None:
    """The query's text for this run, which differs for communities. None if the run or the database is missing."""
    from kplex_graphdb.store.queries import query_text
    from kplex_graphdb.store.read_run import find_run

    with suppress(KPlexError), connected(server, may_prompt=False) as connection:
        return query_text(name, find_run(connection, run).properties["mode"])
    return None


def _print_top_bridges(table: "Table") -> None:
    share, links = map(table.columns.index, ("share", "links"))
    top = heapq.nlargest(_TOP_BRIDGES, table.rows, key=lambda row: (row[share], row[links]))
    _print_for_people(table._replace(rows=top), "")
    if (more := len(table.rows) - len(top)) > 0:
        say(f"  ... and {more:,} more, with no higher share of their links. Add --csv to see all.")


def _print_for_people(table: "Table", if_empty: str) -> None:
    """Leave out empty columns, and the element ids of shared nodes that have captions. Shorten the shares."""
    columns = dict(zip(table.columns, zip(*table.rows, strict=True), strict=False))
    if None not in columns.get("caption", [None]):
        columns.pop("node", None)
    for name in columns.keys() & {"density", "conductance", "share"}:
        columns[name] = tuple(RightAligned(f"{share:.3f}") for share in columns[name])
    if filled := {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}:
        print_table(list(filled), zip(*filled.values(), strict=True))
    else:
        say(shown(if_empty))
