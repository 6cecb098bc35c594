"""Progress reporting for long jobs. The library prints nothing: a front end installs a `Listener` to show progress."""

import logging
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

_log = logging.getLogger("kplex_graphdb")
_log.addHandler(logging.NullHandler())


class Listener:
    """Receives progress events, from any thread. This base class logs notes and ignores the other events."""

    def step(self, name: str, done: float = 0, total: float | None = None, detail: str = "") -> None:
        """The named step is running, and has completed `done` of `total` units."""

    def note(self, text: str) -> None:
        """A warning that the user should see even when no progress bar is shown."""
        _log.warning("%s", text)

    def compiling(self) -> None:
        """A kernel is missing from the disk cache and is about to be compiled."""


_current: ContextVar[Listener] = ContextVar("listener", default=Listener())  # noqa: B039 (stateless)


def listener() -> Listener:
    """The listener of the current context."""
    return _current.get()


@contextmanager
def listening(new: Listener) -> Iterator[None]:
    """Send the progress of the enclosed calls to `new`."""
    token = _current.set(new)
    try:
        yield
    finally:
        _current.reset(token)


class _StepsOnly(Listener):
    def __init__(self, inner: Listener) -> None:
        self.step, self.compiling = inner.step, inner.compiling  # type: ignore[method-assign]

    def note(self, text: str) -> None:
        pass


def without_notes() -> AbstractContextManager[None]:
    """Suppress notes but still report steps, for repeated work whose notes the user has already seen."""
    return listening(_StepsOnly(listener()))


class _Labelled(Listener):
    def __init__(self, inner: Listener, label: str) -> None:
        self._inner, self._label = inner, label
        self.note, self.compiling = inner.note, inner.compiling  # type: ignore[method-assign]

    def step(self, name: str, done: float = 0, total: float | None = None, detail: str = "") -> None:
        self._inner.step(f"{self._label}: {name}", done, total, detail)


def labelled(label: str) -> AbstractContextManager[None]:
    """Put `label` before the name of each step, for work that is repeated with different settings."""
    return listening(_Labelled(listener(), label))
