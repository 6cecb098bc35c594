"""`kplex db`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from kplex_graphdb.cli.options import Json, flag
from kplex_graphdb.errors import DatabaseError
from kplex_graphdb.show.terminal.console import print_json, say
from kplex_graphdb.show.terminal.progress_bar import with_progress
from kplex_graphdb.show.terminal.tables import print_table

if TYPE_CHECKING:
    from kplex_graphdb.database.address import Address
    from kplex_graphdb.local_server.server import LocalServer

app = typer.Typer(help="Run a private Neo4j on this machine. It needs no Java or Docker.", no_args_is_help=True)

_NOT_RUNNING = "The local server is not running. Start it with `kplex db start`."
_MEMORY_HELP = "The size of the heap, such as 2g. The page cache gets as much again. Later starts keep it."
_PLUGIN_HELP = "Install the kplex.* Cypher procedures from this jar. It may restart the server."


def _server() -> "LocalServer":
    from kplex_graphdb.local_server.server import LocalServer

    return LocalServer()


def _address() -> "Address":
    from kplex_graphdb.database.address import Address

    if setup := _server().running():
        return Address.of_local(setup)
    raise DatabaseError(_NOT_RUNNING)


@app.command()
def start(
    memory: Annotated[str | None, flag(None, "SIZE", _MEMORY_HELP)] = None,
    plugin: Annotated[Path | None, flag(None, "JAR", _PLUGIN_HELP)] = None,
    json: Json = False,
) -> None:
    """Start the server. The first start downloads it (about 150 MB)."""
    with_progress(lambda: _server().start(memory, plugin=plugin))
    status(json)


@app.command()
def stop(json: Json = False) -> None:
    """Stop the server. Its data is kept."""
    was_running = with_progress(_server().stop)
    if json:
        status(json)
    else:
        say("The local server has stopped." if was_running else "The local server was not running.")


@app.command()
def status(json: Json = False) -> None:
    """Show whether the server is running, its address and its data folder."""
    server = _server()
    setup, process = server.setup(), server.process()
    facts: dict[str, Any] = {"running": bool(setup and process), "home": str(server.home)}
    if setup:
        facts |= {"uri": setup.uri, "version": setup.version, "memory": setup.memory, "pid": process and process.pid}
    if json:
        print_json(facts)
    elif setup and process:
        say(f"Neo4j {setup.version} is running at {setup.uri}. Its data is in {server.home}.")
    else:
        say(_NOT_RUNNING)


@app.command()
def env() -> None:
    """Print the server's NEO4J_* settings, including its password.

    \b
    Example:
      export $(kplex db env)
    """
    address = _address()
    print(f"NEO4J_URI={address.uri}\nNEO4J_USERNAME={address.user}")
    print(f"NEO4J_PASSWORD={address.password}\nNEO4J_DATABASE=neo4j")


@app.command()
def cypher(
    text: Annotated[str, typer.Argument(metavar="TEXT", help="One Cypher statement.")], json: Json = False
) -> None:
    """Run one Cypher statement on the local server.

    \b
    Example:
      kplex db cypher "MATCH (m:KPlexMember) RETURN m.name"
    """
    from kplex_graphdb.database.connection import Connection
    from kplex_graphdb.database.values import run_statement

    address = _address()
    table = with_progress(lambda: run_statement(Connection.open(address), text))
    if json:
        print_json(table.dicts())
    elif table.columns:
        print_table(table.columns, table.rows)
    else:
        changes = (f"{name.replace('_', ' ')}: {number:,}" for name, number in table.changes.items())
        say(", ".join(changes) or "No changes.")
