"""`kplex runs`."""

from typing import Annotated

import typer

from kplex_graphdb.cli import suggestions
from kplex_graphdb.cli.login import connected
from kplex_graphdb.cli.options import Json, ServerFlags, grouped
from kplex_graphdb.show.terminal.console import print_json, say, shown
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.show.terminal.tables import print_table

app = typer.Typer(help="List, show and delete runs: the results that --write stored in Neo4j.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The run's name, as given to --write.", show_default=False)]


@app.command("list")
@grouped
def list_(*, json: Json = False, server: ServerFlags) -> None:
    """List the stored runs, the newest first."""
    from kplex_graphdb.store.read_run import NO_RUNS, list_runs

    with connected(server) as connection:
        runs = with_progress(lambda: list_runs(connection))
    if json:
        print_json([run.as_json() for run in runs])
    elif not runs:
        say(NO_RUNS)
    else:
        rows = (
            [
                *map(stored.get, ("name", "mode", "model", "k")),
                stored.get("communityCount", stored.get("groupCount")),
                *(
                    [None, None]
                    if "communityCount" in stored
                    else [size, "yes" if stored.get("optimal", stored.get("complete")) else "no"]
                ),
                str(stored.get("createdAt"))[:19].replace("T", " "),
            ]
            for stored, size in runs
        )
        print_table(["Name", "Mode", "Model", "k", "Groups", "Size", "Proved", "Created"], rows)


@app.command()
@grouped
def show(*, name: Name, json: Json = False, server: ServerFlags) -> None:
    """Show a stored run: its group, or an overview of its groups or communities."""
    from kplex_graphdb.show.terminal.results import print_stored
    from kplex_graphdb.store.read_run import read_run

    with connected(server) as connection:
        run = with_progress(lambda: read_run(connection, name))
    if json:
        print_json(run.as_json())
    else:
        stored = run.as_run()
        print_stored(stored, suggestions.from_stored(name, server, any(group.evidence for group in stored.groups)))


@app.command()
@grouped
def drop(*, name: Name, json: Json = False, server: ServerFlags) -> None:
    """Delete a stored run. Your own nodes and relationships stay as they were."""
    from kplex_graphdb.store.write_run import drop_run

    with connected(server) as connection:
        with_progress(lambda: drop_run(connection, name))
    if json:
        print_json({"dropped": name})
    else:
        say(f"Dropped the run {shown(name)!r}.")
