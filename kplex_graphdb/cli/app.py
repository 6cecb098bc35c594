"""Registers every command and subcommand of `kplex` with Typer."""

from importlib import import_module
from typing import Annotated

import typer

from kplex_graphdb.cli.commands import db, demo, load, query, report, runs
from kplex_graphdb.jobs import JOBS
from kplex_graphdb.show.terminal.progress_bar import forget_notes
from kplex_graphdb.support.version import VERSION

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(demo.demo)
for job in JOBS:
    app.command(job)(import_module(f"kplex_graphdb.cli.commands.{job}").command)
app.command()(load.load)
app.command()(query.query)
app.command()(report.report)
app.add_typer(runs.app, name="runs")
app.add_typer(db.app, name="db")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"kplex {VERSION}")
        raise typer.Exit


@app.callback()
def _kplex(
    _: Annotated[
        bool, typer.Option("--version", metavar=" ", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Find the largest tightly linked groups in a graph, and prove that none is larger.

    \b
    A k-plex is a group in which each member is linked to all but at most k-1 of
    the others. So k = 1 is a clique, and a higher k allows looser groups.
    The graph comes from Neo4j or from a file.

    \b
    Examples:
      kplex demo
      kplex find --label Person --rel-type KNOWS --show name -k 3 --write core
      kplex find friends.csv -k 2
      kplex communities friends.csv
    """


def run() -> None:
    """Run the command. Typer turns Ctrl-C into `SystemExit`, so this raises the `KeyboardInterrupt` again."""
    forget_notes()
    try:
        app(prog_name="kplex", help_option_names=["-h", "--help"])
    except SystemExit as leaving:
        cause = leaving.__context__
        while cause is not None and not isinstance(cause, KeyboardInterrupt):
            cause = cause.__context__
        raise cause or leaving from None
