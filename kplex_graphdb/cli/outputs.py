"""Checks of the output that is asked for, which come before any long work."""

from pathlib import Path
from typing import Literal

from kplex_graphdb.errors import InputError

Form = Literal["text", "json", "csv"]

REPORT_SUFFIXES = {"html": (".html", ".htm"), "neodash": (".json",), "graphml": (".graphml",)}


def check_output(output: Path, file: str | None = None) -> None:
    from kplex_graphdb.support.output_files import check_target

    check_target(output)
    if file is not None and output.exists() and Path(file).exists() and output.samefile(file):
        raise InputError(f"{output} is the graph that is being read. Write to another file.")


def check_report(report: Path | None, file: str | None, *formats: str) -> None:
    """Another extension is a sign that another format is expected, or that a file of value would be replaced."""
    if report is None:
        return
    if not any(report.suffix.lower() in REPORT_SUFFIXES[format] for format in formats):
        endings = " or ".join(REPORT_SUFFIXES[format][0] for format in formats)
        raise InputError(f"The name {report} must end in {endings}, since that is what is written.")
    check_output(report, file)


def form_of(json: bool, csv: bool) -> Form:
    if json and csv:
        raise InputError("Choose one of --json and --csv.")
    return "json" if json else "csv" if csv else "text"


def title_of(file: str | None) -> str | None:
    return Path(file).name if file and file != "-" else None
