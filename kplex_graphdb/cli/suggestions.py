"""Builds the commands that are suggested below a shortened result, for the user to paste and see all of it."""

import dataclasses
import sys
from pathlib import Path

from kplex_graphdb.cli.options import ServerFlags
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.show.terminal.console import Command


def _by_running_again(report: Path | None) -> list[Command]:
    """Repeat this command with --csv or --report, for a result that is not stored. No flag can hold a password."""
    words = [word for word in sys.argv[1:] if not word.startswith("--report=")]
    if "--report" in words:  # that report has just been written
        del words[words.index("--report") : words.index("--report") + 2]
    end = words.index("--") if "--" in words else len(words)  # flags must come before "--"
    endings = [["--csv"]] if report else [["--csv"], ["--report", "report.html"]]
    return [["kplex", *words[:end], *flags, *words[end:]] for flags in endings]


def from_stored(run: str, server: ServerFlags) -> list[Command]:
    """The commands that list and draw a stored run, with the same connection flags."""
    values = (value for value in dataclasses.astuple(server) if value is not None)
    login = [f"{flag}={value}" for flag, value in zip(server.given(), values, strict=True)]
    is_like_flag = run.startswith("-")
    return [
        ["kplex", "query", "members", *([f"--run={run}"] if is_like_flag else ["--run", run]), *login],
        ["kplex", "report", "-o", "report.html", *login, *["--"] * is_like_flag, run],
    ]


def commands_for(destination: Destination | None, server: ServerFlags, report: Path | None) -> list[Command]:
    return _by_running_again(report) if destination is None else from_stored(destination.name, server)
