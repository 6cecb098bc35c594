"""Progress bars, and waiting in a way that Ctrl-C can break."""

import sys
from collections.abc import Callable
from concurrent.futures import wait
from typing import Any, TypeVar

from kplex_graphdb.show.terminal.console import err, warn
from kplex_graphdb.support import progress
from kplex_graphdb.support.background import in_background

T = TypeVar("T")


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


def with_progress(work: Callable[[], T]) -> T:
    """Do the work on another thread, so that this one can draw its progress and hear Ctrl-C at once."""
    with progress.listening(_display):
        future = in_background(work)
    try:
        while not wait([future], timeout=0.15).done:
            _display.refresh()
    finally:
        _display.clear()
    return future.result()
