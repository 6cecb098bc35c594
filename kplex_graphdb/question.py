"""What the caller asks for, checked before any work starts."""

import math
import numbers
import os
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.errors import InputError

MAX_K = 2**31 - 1
MAX_THREADS = 1024


@dataclass(frozen=True)
class Question:
    k: int
    min_size: int | None = None
    time_limit: float | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        self._require_whole("k", 1, MAX_K, "k = 1 asks for a clique")
        if self.min_size is not None:
            self._require_whole("min_size", 1, MAX_K, "leave it out to accept any size")
        if self.threads is not None:
            self._require_whole("threads", 1, MAX_THREADS, "leave it out to use all cores")
        limit = self.time_limit
        if limit is not None and (not _is_a(limit, numbers.Real) or math.isnan(limit) or limit < 0):
            raise InputError(f"The time limit must be a number of seconds, zero or more, not {limit!r}.")

    def _require_whole(self, name: str, least: int, most: int, hint: str) -> None:
        value = getattr(self, name)
        if not _is_a(value, numbers.Integral) or not least <= value <= most:
            wanted = f"at most {most:,}" if _is_a(value, numbers.Integral) and value > most else f"at least {least}"
            raise InputError(f"{name.replace('_', '-')} must be a whole number, {wanted}, not {value!r} ({hint}).")
        object.__setattr__(self, name, int(value))

    @property
    def thread_count(self) -> int:
        if self.threads is not None:
            return self.threads
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_a(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)
