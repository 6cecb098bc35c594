"""What the caller asks for, checked before any work starts."""

import math
import numbers
import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from kplex_graphdb.data.models import MODELS, Model
from kplex_graphdb.data.options import MAX_NUMBER, SEARCHES, Mode, Option, option
from kplex_graphdb.errors import InputError

MAX_THREADS = 1024
MOST_STORED_GROUPS = 10_000  # of a listing
_MIN_SIZE_HELP: dict[Mode, str] = {
    "find": "Nothing smaller is wanted.",
    "enumerate": "Nothing smaller is wanted (default: max(3, 2K-1)).",
    "reduce": "Keep every group of at least Q members.",
    "communities": "The fewest members of a core (default: 3).",
}
_K_HELP: dict[Mode, str] = {
    **dict.fromkeys((*SEARCHES, "reduce"), "In a k-plex, each member may miss K, itself counted; 1 is a clique."),
    "communities": "Each member of a core may miss K, itself counted, and at most half of it (default: 3).",
}
_TIME_LIMIT_HELP: dict[Mode, str] = {
    **dict.fromkeys(SEARCHES, "Stop with the best so far."),
    "communities": "Finish with the cores that were found by then.",
    "sweep": "For all values of k together (default: 60).",
}
_DEFAULTS: dict[Mode, dict[str, Any]] = {
    "communities": {"k": 3, "min_size": 3, "resolution": 1.0},
    "sweep": {"k": 1, "max_k": 10, "time_limit": 60.0},
}


class CommandLineName(str):
    """A node's name from the command line, where the number 7 and the text "7" look alike."""


@dataclass(frozen=True, kw_only=True)
class Question:
    mode: Mode = "find"
    k: int = option(None, Option(int, "K", _K_HELP, tuple(_K_HELP), required_in=(*SEARCHES, "reduce"), flag="-k"))
    model: str = option(
        "plex",
        Option(
            str,
            "NAME",
            "plex (default); defective: at most K links missing; club: at most K hops apart.",
            ("find", "reduce"),
        ),
    )
    min_size: int | None = option(
        None, Option(int, "Q", _MIN_SIZE_HELP, tuple(_MIN_SIZE_HELP), required_in=("reduce",))
    )
    containing: Any = option(  # one name or several; a tuple of names once it is checked
        None, Option(list[str], "NODE", "A node that the group must hold; repeatable.", ("find",))
    )
    top: int | Literal["all"] | None = option(
        None, Option(str, "N|all", "Find N groups, each the largest with a new member.", ("find",))
    )
    overlap: int | None = option(
        None, Option(int, "M", "Each may share M members with the earlier ones (default: 0).", ("find",))
    )
    limit: int | None = option(
        None, Option(int, "N", f"Stop after N groups ({MOST_STORED_GROUPS:,} at most with --write).", ("enumerate",))
    )
    resolution: float | None = option(
        None, Option(float, "R", "A higher one gives smaller communities (default: 1).", ("communities",))
    )
    max_k: int | None = option(None, Option(int, "K", "The last k to try (default: 10).", ("sweep",)))
    time_limit: float | None = option(None, Option(float, "SECONDS", _TIME_LIMIT_HELP, tuple(_TIME_LIMIT_HELP)))
    threads: int | None = option(
        None, Option(int, "N", "Use at most N threads (default: all cores).", key="concurrency")
    )
    scheduler: Any = option(  # an address, or a distributed.Client
        None, Option(str, "ADDRESS", "Search on this Dask cluster, not on threads.", SEARCHES)
    )
    algorithm: str | None = option(None, Option(str, "NAME", "kpex (default), kplexs, memo or bnb.", ("find",)))

    def __post_init__(self) -> None:
        for name, default in _DEFAULTS.get(self.mode, {}).items():
            self._set(name, default if getattr(self, name) is None else getattr(self, name))
        if not isinstance(self.model, str) or self.model not in MODELS:
            raise InputError(f"There is no model {self.model!r}. Choose one of: {', '.join(sorted(MODELS))}.")
        least = self.definition.least_k
        self._require_whole("k", least, f"k = {least} asks for a clique", optional=False)
        self._require_whole(
            "min_size", 1 + (self.mode == "communities"), "it is the fewest members that a group may have"
        )
        self._require_whole("max_k", 1, "it is the last k to try")
        if self.resolution is not None:
            if not _is_a(self.resolution, numbers.Real) or not 0 < self.resolution < math.inf:
                raise InputError(
                    f"The resolution must be a number above zero, such as 0.5 or 2, not {self.resolution!r}."
                )
            self._set("resolution", float(self.resolution))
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
        return MODELS[self.model]

    @property
    def least_size(self) -> int:
        return self.min_size or 1

    @property
    def thread_count(self) -> int:
        return self.threads or core_count()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_a(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _names(given: Any) -> tuple[Hashable, ...]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    try:
        return tuple(dict.fromkeys(() if given is None else given if is_list else [given]))
    except TypeError:
        raise InputError(f"containing takes a list of node names, not {given!r}.") from None
