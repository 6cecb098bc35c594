"""Shows a progress bar while work runs on a background thread, and keeps Ctrl-C responsive."""

import sys
from collections.abc import Callable
from concurrent.futures import wait
from typing import Any, TypeVar

from kplex_graphdb.show.terminal.console import err, warn
from kplex_graphdb.support import folders, progress
from kplex_graphdb.support.background import in_background

T = TypeVar("T")


class _Display(progress.Listener):
    """Prints notes to stderr, and draws a progress bar if stderr is a terminal and the work takes over a moment."""

    def __init__(self) -> None:
        self._latest: tuple[str, float, float | None, str] | None = None
        self.notes: set[str] = set()
        self._bar: Any = None

    def step(self, name: str, done: float = 0, total: float | None = None, detail: str = "") -> None:
        self._latest = name, done, total, detail

    def note(self, text: str) -> None:
        if text not in self.notes:  # a retried transaction repeats its notes
            self.notes.add(text)
            warn(text)

    def compiling(self) -> None:
        how_often = (
            "only once" if folders.can_write_cache() else "on each run, until KPLEX_CACHE names a writable folder"
        )
        self.note(f"Compiling a part of the search. That takes under a minute, and is done {how_often}.")

    def refresh(self) -> None:
        if self._latest is None or not sys.stderr.isatty():
            return
        if self._bar is None:
            from rich import progress as bars

            detail = bars.TextColumn("{task.fields[detail]}", markup=False)
            columns = (bars.SpinnerColumn(), "{task.description}", bars.BarColumn(), bars.TaskProgressColumn(), detail)
            self._bar = bars.Progress(
                *columns, bars.TimeElapsedColumn(), console=err(), transient=True, redirect_stdout=False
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


def forget_notes() -> None:
    """Begin a new command, whose notes are shown even if an earlier one in this process had the same."""
    _display.notes.clear()


def with_progress(work: Callable[[], T]) -> T:
    """Run `work` on another thread, so that this thread can draw the progress bar and react to Ctrl-C at once."""
    with progress.listening(_display):
        future = in_background(work)
    try:
        while not wait([future], timeout=0.15).done:
            _display.refresh()
    finally:
        _display.clear()
    return future.result()
