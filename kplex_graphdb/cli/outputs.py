"""Validates the output flags and file names, before any long work starts."""

from pathlib import Path

from kplex_graphdb.errors import InputError

_SUFFIXES = {"html": (".html", ".htm"), "neodash": (".json",), "graphml": (".graphml",)}


def check_output(output: Path, file: str | None = None) -> None:
    from kplex_graphdb.support.output_files import check_target

    check_target(output)
    if file is not None and output.exists() and Path(file).exists() and output.samefile(file):
        raise InputError(f"{output} is the graph that is being read. Write to another file.")


def format_of(report: Path) -> str | None:
    """The format that a report's extension stands for, if any."""
    return next((format for format, suffixes in _SUFFIXES.items() if report.suffix.lower() in suffixes), None)


def check_report(report: Path | None, file: str | None, *formats: str, has_format_flag: bool = False) -> None:
    """Require the extension of one of `formats`.

    Any other suggests that the user expects a different format, or is about to overwrite a file by mistake.
    """
    if report is None:
        return
    implied = format_of(report)
    if implied not in formats:
        endings = " or ".join(_SUFFIXES[format][0] for format in formats)
        other_cure = f" Or give --format {implied}." if implied and has_format_flag else ""
        raise InputError(f"The name {report} must end in {endings}, to match the report's format.{other_cure}")
    check_output(report, file)
