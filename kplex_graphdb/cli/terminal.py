"""The two output streams, progress bars, and waiting in a way that Ctrl-C can break."""

import contextvars
import json
import re
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from rich.console import Console
from rich.table import Table
from rich.text import Text

from kplex_graphdb import progress

T = TypeVar("T")

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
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


class _Display(progress.Listener):
    """Notes always go to stderr. The bar appears only on a terminal, and only for work that lasts."""

    def __init__(self) -> None:
        self._latest: tuple[str, float, float | None, str] | None = None
        self._notes: set[str] = set()
        self._bar: Any = None

    def step(self, name: str, done: float = 0, total: float | None = None, detail: str = "") -> None:
        self._latest = name, done, total, detail

    def note(self, text: str) -> None:
        if text not in self._notes:  # a retried transaction says everything again
            self._notes.add(text)
            warn(text)

    def compiling(self) -> None:
        self.note(
            "Compiling the search kernels. This takes under a minute, and they are kept if KPLEX_CACHE is writable."
        )

    def refresh(self) -> None:
        if self._latest is None or not sys.stderr.isatty():
            return
        if self._bar is None:
            from rich import progress as bars

            detail = bars.TextColumn("{task.fields[detail]}", markup=False)
            columns = (
                bars.SpinnerColumn(),
                "{task.description}",
                bars.BarColumn(),
                bars.TaskProgressColumn(),
                detail,
            )
            self._bar = bars.Progress(
                *columns, bars.TimeElapsedColumn(), console=err, transient=True, redirect_stdout=False
            )
            self._bar.start()
        name, done, total, detail_text = self._latest
        if [(task.description, task.total) for task in self._bar.tasks] != [(name, total)]:
            for task in self._bar.task_ids:
                self._bar.remove_task(task)
            self._bar.add_task(name, total=total, detail="")
        self._bar.update(self._bar.task_ids[0], completed=done, detail=detail_text)

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.stop()
        self._bar = self._latest = None


_display = _Display()


def watched(work: Callable[[], T]) -> T:
    """Do the work on another thread, so that this one can draw its progress and hear Ctrl-C at once."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            with progress.listening(_display):
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
    try:
        while not wait([outcome], timeout=0.15).done:
            _display.refresh()
    finally:
        _display.clear()
    return outcome.result()
