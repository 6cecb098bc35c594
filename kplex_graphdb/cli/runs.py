"""`kplex runs`."""

from typing import Annotated, Any

import typer

from kplex_graphdb.cli import answers
from kplex_graphdb.cli.options import Json, ServerFlags, grouped
from kplex_graphdb.cli.sources import opened
from kplex_graphdb.cli.terminal import print_json, print_table, say, shown, watched

app = typer.Typer(help="List, show and drop the results that --write stored.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name that --write gave it.", show_default=False)]


@app.command("list")
@grouped
def list_(*, json: Json = False, server: ServerFlags) -> None:
    """List the stored runs, the newest first."""
    from kplex_graphdb.database.runs import list_runs

    with opened(server) as database:
        runs = watched(lambda: list_runs(database._link))
    if json:
        print_json(runs)
    elif not runs:
        say("There are no stored runs. `kplex find --write NAME` stores one.")
    else:
        keys = ("name", "mode", "model", "k", "groupCount", "size")
        rows = (
            [
                *map(run.get, keys),
                run.get("optimal", run.get("complete")),
                str(run.get("createdAt"))[:19].replace("T", " "),
            ]
            for run in runs
        )
        print_table(["Name", "Mode", "Model", "k", "Groups", "Size", "Proved", "Created"], rows)


@app.command()
@grouped
def show(*, name: Name, json: Json = False, server: ServerFlags) -> None:
    """Show a stored run with its members."""
    from kplex_graphdb.database.runs import read_run

    with opened(server) as database:
        run = watched(lambda: read_run(database._link, name))
    if json:
        print_json(run | {"groups": [_as_in_find(group, "show" in run) for group in run["groups"]]})
        return
    answers.print_run(run)
    say(f"\nStored at {run['createdAt'][:19]}, from {run['nodeCount']:,} nodes and {run['relationshipCount']:,} edges.")
    answers.print_stages(run["stages"])


def _as_in_find(group: dict[str, Any], captioned: bool) -> dict[str, Any]:
    captions = {"captions": [member["caption"] for member in group["members"]]} if captioned else {}
    return group | {"members": [member["member"] for member in group["members"]]} | captions


@app.command()
@grouped
def drop(*, name: Name, json: Json = False, server: ServerFlags) -> None:
    """Delete a stored run. Your own nodes and relationships stay as they were."""
    from kplex_graphdb.database.store import drop_run

    with opened(server) as database:
        watched(lambda: drop_run(database._link, name))
    if json:
        print_json({"dropped": name})
    else:
        say(f"Dropped the run {shown(name)!r}.")
