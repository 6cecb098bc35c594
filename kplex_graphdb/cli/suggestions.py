"""Builds the commands that are suggested below a shortened result, for the user to paste and see all of it."""

import sys
from pathlib import Path

from kplex_graphdb.cli.options import ServerFlags
from kplex_graphdb.show.terminal.console import Command


def by_running_again(report: Path | None, has_evidence: bool) -> list[Command]:
    """Repeat this command with another output, for a result that is not stored. No flag can hold a password."""
    words = [word for word in sys.argv[1:] if not word.startswith("--report=")]
    if "--report" in words:  # that report has just been written
        del words[words.index("--report") : words.index("--report") + 2]
    end = words.index("--") if "--" in words else len(words)  # flags must come before "--"
    endings = [["--json" if has_evidence else "--csv"]]  # the rows of --csv have no evidence
    endings += [] if report else [["--report", "report.html"]]
    return [["kplex", *words[:end], *flags, *words[end:]] for flags in endings]


def from_stored(run: str, server: ServerFlags, has_evidence: bool) -> list[Command]:
    """The commands that list and draw a stored run, with the same connection flags."""
    login = [f"{flag}={value}" for flag, value in server.given().items()]
    is_like_flag = run.startswith("-")
    query = "evidence" if has_evidence else "members"
    return [
        ["kplex", "query", query, *([f"--run={run}"] if is_like_flag else ["--run", run]), *login],
        ["kplex", "report", "-o", "report.html", *login, *["--"] * is_like_flag, run],
    ]
