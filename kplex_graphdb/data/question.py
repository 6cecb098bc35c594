"""What the caller asks for, checked before any work starts."""

import math
import numbers
import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from kplex_graphdb.errors import InputError
from kplex_graphdb.search.models import Model, models

MAX_NUMBER = 2**31 - 1
MAX_THREADS = 1024


@dataclass(frozen=True, kw_only=True)
class Question:
    k: int
    mode: Literal["find", "enumerate", "reduce"] = "find"
    model: str = "plex"
    algorithm: str | None = None
    min_size: int | None = None
    containing: Any = None  # one name or several; a tuple of names once it is checked
    top: int | Literal["all"] | None = None
    overlap: int | None = None
    limit: int | None = None
    time_limit: float | None = None
    threads: int | None = None
    scheduler: Any = None  # an address, or a distributed.Client

    def __post_init__(self) -> None:
        if not isinstance(self.model, str) or self.model not in models():
            raise InputError(f"There is no model {self.model!r}. Choose one of: {', '.join(sorted(models()))}.")
        least = self.definition.least_k
        self._require_whole("k", least, f"k = {least} asks for a clique", optional=False)
        self._require_whole("min_size", 1, "it is the fewest members that a group may have")
        self._require_whole("overlap", 0, "it is how many members a group may share with earlier ones")
        self._require_whole("limit", 1, "leave it out to list all groups")
        self._require_whole("threads", 1, "leave it out to use all cores", most=MAX_THREADS)
        if self.top != "all":
            self._require_whole("top", 1, "or `all`")
        limit = self.time_limit
        if limit is not None and (not _is_a(limit, numbers.Real) or math.isnan(limit) or limit < 0):
            raise InputError(f"The time limit must be a number of seconds, zero or more, not {limit!r}.")
        self._set("containing", _names(self.containing))
        self._check_combination()
        self._set("algorithm", self.algorithm or self.definition.algorithms[0])
        if self.min_size is None and (self.top is not None or self.mode == "enumerate"):
            self._set("min_size", self.definition.default_min_size(self.k))

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    def _require_whole(self, name: str, least: int, hint: str, most: int = MAX_NUMBER, optional: bool = True) -> None:
        value = getattr(self, name)
        if value is None and optional:
            return
        whole = _is_a(value, numbers.Integral)
        if not whole or not least <= value <= most:
            wanted = f"at most {most:,}" if whole and value > most else f"at least {least}"
            raise InputError(f"{name.replace('_', '-')} must be a whole number, {wanted}, not {value!r} ({hint}).")
        self._set(name, int(value))

    def _check_combination(self) -> None:
        if self.overlap is not None and self.top is None:
            raise InputError("--overlap limits what several groups share, so it needs --top.")
        algorithms = self.definition.algorithms
        if self.algorithm not in (None, *algorithms):
            raise InputError(
                f"The model {self.model} has no --algorithm {self.algorithm!r}. It has: {', '.join(algorithms)}."
            )
        if self.algorithm not in (None, algorithms[0]) and (self.containing or self.top is not None):
            flag = "--containing" if self.containing else "--top"
            raise InputError(f"--algorithm {self.algorithm} finds the plain maximum only. Leave it or {flag} out.")

    @property
    def definition(self) -> Model:
        return models()[self.model]

    @property
    def least_size(self) -> int:
        return self.min_size or 1

    @property
    def thread_count(self) -> int:
        if self.threads is not None:
            return self.threads
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Scope:
    """A graph that was pulled in part holds every group of `pulled_for` that has `from_size` members or more.

    If `witnessed`, it also holds a group of at least `from_size - 1`, and so the largest one.
    """

    pulled_for: Question
    from_size: int
    witnessed: bool = False

    def require(self, question: Question) -> None:
        """Refuse a question whose answer may lie in the part that was left in the database."""
        pulled = self.pulled_for
        anchors, pulled_anchors = set(question.containing), set(pulled.containing)
        narrower = question.model == pulled.model and question.k <= pulled.k and anchors >= pulled_anchors
        same = question.k == pulled.k and anchors == pulled_anchors and question.top is None
        least = pulled.least_size if same and self.witnessed else self.from_size
        if not narrower or question.least_size < least:
            around = f", containing={list(pulled.containing)}" if pulled.containing else ""
            raise InputError(
                f"This graph was pulled for one question (model={pulled.model!r}, k={pulled.k}, "
                f"min_size={pulled.min_size}{around}), and may lack the answer to this one. "
                "Project it again for this question, or without one."
            )


def _is_a(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _names(given: Any) -> tuple[Hashable, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    try:
        return tuple(dict.fromkeys(() if given is None else given if several else [given]))
    except TypeError:
        raise InputError(f"containing takes a list of node names, not {given!r}.") from None
