"""Checks of the output that is asked for, which come before any long work."""

from pathlib import Path
from typing import Literal

from kplex_graphdb.errors import InputError

Form = Literal["text", "json", "csv"]


def check_output(output: Path, file: str | None = None) -> None:
    from kplex_graphdb.support.output_files import check_target

    check_target(output)
    if file is not None and output.exists() and Path(file).exists() and output.samefile(file):
        raise InputError(f"{output} is the graph that is being read. Write to another file.")


def check_report_name(output: Path, format: str = "html") -> None:
    """Another extension is a sign that another format is expected, or that a file of value would be replaced."""
    suffixes = (".html", ".htm") if format == "html" else (".json",)
    if output.suffix.lower() not in suffixes:
        raise InputError(f"The name {output} must end in {suffixes[0]}, since that is what is written.")


def check_report(report: Path | None, file: str | None) -> None:
    if report is not None:
        check_report_name(report)
        check_output(report, file)


def form_of(json: bool, csv: bool) -> Form:
    if json and csv:
        raise InputError("Choose one of --json and --csv.")
    return "json" if json else "csv" if csv else "text"
