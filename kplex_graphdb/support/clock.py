"""The clock that time limits use. It does not advance while any thread has paused it."""

import threading
import time

_lock = threading.Lock()
_pauses = 0
_paused_at = 0.0
_paused_for = 0.0


def pause() -> None:
    global _pauses, _paused_at
    with _lock:
        if _pauses == 0:
            _paused_at = time.perf_counter()
        _pauses += 1


def resume() -> None:
    global _pauses, _paused_for
    with _lock:
        if _pauses == 1:
            _paused_for += time.perf_counter() - _paused_at
        _pauses = max(_pauses - 1, 0)


def working_time() -> float:
    """The clock's reading in seconds: `time.perf_counter()` minus all time spent paused."""
    with _lock:
        return (_paused_at if _pauses else time.perf_counter()) - _paused_for
