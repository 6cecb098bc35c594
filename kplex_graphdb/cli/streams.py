"""Wraps stdout and stderr so that a failed write does not stop the command: it still stores its run or report."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from kplex_graphdb.errors import KPlexError

_failures: dict[int, OSError] = {}  # by file descriptor


class _ErrorRecordingFile(io.FileIO):
    """Records the first failed write instead of raising, and discards all later output."""

    def write(self, data: Any) -> int:
        if self.fileno() not in _failures:
            try:
                return super().write(data)
            except OSError as failure:
                _failures[self.fileno()] = failure
        return len(data)


def _recording_errors(stream: Any) -> Any:
    if stream is None:  # the stream was closed before the process started
        return open(os.devnull, "w", errors="backslashreplace")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty() or stream not in (sys.__stdout__, sys.__stderr__):
        stream.reconfigure(errors="backslashreplace")
        return stream
    stream.flush()
    file = io.BufferedWriter(_ErrorRecordingFile(stream.fileno(), "w", closefd=False))
    at_once = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(file, stream.encoding, "backslashreplace", line_buffering=at_once)


def stdout_is_lost() -> bool:
    return 1 in _failures


@contextmanager
def deferring_write_errors() -> Iterator[None]:
    """Wrap both streams, and report a failed write to stdout when the command has finished.

    A broken pipe, as after `| head`, is not reported.
    """
    sys.stdout, sys.stderr = _recording_errors(sys.stdout), _recording_errors(sys.stderr)
    try:
        yield
    except SystemExit:
        sys.stdout.flush()
        if stdout_is_lost() and not isinstance(_failures[1], BrokenPipeError):
            raise KPlexError(
                f"The command finished, but its output could not be written: {_failures[1].strerror}."
            ) from None
        raise
