"""Printing to the two output streams: sentences, warnings, tables, JSON and CSV."""

import csv
import json
import re
import shlex
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from rich.console import Console
from rich.text import Text

Command = Sequence[str]  # its words

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # with their full-width forms
_UNWRAPPED_WIDTH, _PIPED_WIDTH = 10_000, 80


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


def page_width() -> int:
    """What an overview is made to fit."""
    return out.width if out.is_terminal else _PIPED_WIDTH


def paragraph(text: str, style: str = "") -> None:
    """Sentences, if there are any. In a terminal they are wrapped between words."""
    for line in textwrap.wrap(shown(text), out.width, break_long_words=False, break_on_hyphens=False):
        say(line, style)


def print_command(words: Command) -> None:
    """As it can be pasted into a shell. In a terminal, a long one goes on after a backslash."""
    lines = [" "]
    for word in map(shown, map(shlex.quote, words)):
        if len(lines[-1]) + len(word) + 3 > out.width and lines[-1].strip():
            lines[-1:] = [lines[-1] + " \\", "   "]
        lines[-1] += " " + word
    say("\n".join(lines))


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
