"""Printing to the two output streams: sentences, warnings, tables, JSON and CSV."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # with their full-width forms
_UNWRAPPED_WIDTH = 10_000


def _console(stderr: bool) -> Console:
    """Names are the user's text: never markup, emoji codes or highlighted."""
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _UNWRAPPED_WIDTH
    return console


out, err = _console(stderr=False), _console(stderr=True)


def shown(value: Any) -> str:
    """A value as text that cannot steer the terminal."""
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str = "", style: str = "") -> None:
    out.print(Text(text, style), soft_wrap=True)


def warn(message: str) -> None:
    err.print(Text(shown(message), "yellow"), soft_wrap=True)


def complain(message: str) -> None:
    err.print(Text.assemble(("Error: ", "bold red"), "\n".join(map(shown, message.splitlines()))), soft_wrap=True)


def print_json(document: Any) -> None:
    print(json.dumps(document), flush=True)


def print_csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in rows)
    sys.stdout.flush()


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula; after an apostrophe it stays text."""
    text = value if isinstance(value, str) else shown(value)
    is_formula = isinstance(value, str | list) and (
        text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))
    )
    return "'" + text if is_formula else text


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    listed = list(rows)
    table = Table(box=None, header_style="bold", padding=(0, 0, 0, 2), pad_edge=True)
    for i, column in enumerate(columns):
        numeric = all(type(row[i]) in (int, float) or row[i] is None for row in listed)
        table.add_column(shown(column), justify="right" if numeric and listed else "left", overflow="fold")
    for row in listed:
        table.add_row(*map(shown, row))
    with out.capture() as captured:
        out.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), flush=True)
