"""The question: what to search for and with which limits. It is validated before any work starts."""

import math
import numbers
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

from kplex_graphdb.data.models import MODELS, Model
from kplex_graphdb.data.options import MAX_NUMBER, SEARCHES, Mode, Option, as_tuple, option
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.limits import cpu_count

MAX_THREADS = 1024
MAX_STORED_GROUPS = 10_000  # by `enumerate --write`
_MIN_SIZE_HELP: dict[Mode, str] = {
    "find": "Ignore groups of fewer than Q members. A high Q makes the search faster "
    "(default: 1; with --top, max(3, 2K-1) for a plex).",
    "enumerate": "List only groups of at least Q members (default: max(3, 2K-1)).",
    "reduce": "Keep every group of at least Q members.",
    "communities": "The minimum number of members in a core (default: 3).",
}
_K_HELP: dict[Mode, str] = {
    **dict.fromkeys(
        (*SEARCHES, "reduce"),
        "How loose a group may be. In a k-plex each member may lack links to K-1 of the others, so 1 gives a clique. "
        "Start with 2 or 3.",
    ),
    "communities": "How loose a core may be: each member may lack links to K-1 of the others. "
    "In a small core, K is capped at half its size (default: 3).",
}
_TIME_LIMIT_HELP: dict[Mode, str] = {
    **dict.fromkeys(SEARCHES, "Stop the search after this time, with the result so far (default: no limit)."),
    "communities": "Stop looking for cores after this time, and build the communities from those found "
    "(default: no limit).",
    "sweep": "The total search time for all values of k (default: 60).",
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
            "The kind of group: plex (default); defective, a clique with at most K links missing in total; "
            "or club, with any two members at most K hops apart.",
            ("find", "reduce"),
        ),
    )
    min_size: int | None = option(
        None, Option(int, "Q", _MIN_SIZE_HELP, tuple(_MIN_SIZE_HELP), required_in=("reduce",))
    )
    containing: Any = option(  # one name or several; a tuple of names after validation
        None,
        Option(
            list[str],
            "NODE",
            "Find only groups that contain this node, given by its name or --key value; repeatable.",
            ("find",),
        ),
    )
    top: int | Literal["all"] | None = option(
        None,
        Option(
            str,
            "N|all",
            "Find up to N groups, or all, one after another. Each is the largest that adds a new member "
            "and stays within --overlap (default: one group).",
            ("find",),
        ),
    )
    overlap: int | None = option(
        None,
        Option(
            int,
            "M",
            "With --top, let a group share up to M members with all earlier groups together (default: 0).",
            ("find",),
        ),
    )
    limit: int | None = option(
        None,
        Option(
            int,
            "N",
            f"Stop after N groups (default: no limit; with --write, at most {MAX_STORED_GROUPS:,}).",
            ("enumerate",),
        ),
    )
    resolution: float | None = option(
        None, Option(float, "R", "A higher value gives smaller communities (default: 1).", ("communities",))
    )
    max_k: int | None = option(None, Option(int, "K", "The highest k to try (default: 10).", ("sweep",)))
    time_limit: float | None = option(None, Option(float, "SECONDS", _TIME_LIMIT_HELP, tuple(_TIME_LIMIT_HELP)))
    threads: int | None = option(
        None, Option(int, "N", "Use at most N threads (default: one per CPU core).", key="concurrency")
    )
    scheduler: Any = option(  # an address, or a distributed.Client
        None,
        Option(str, "ADDRESS", "Search on the Dask cluster with this scheduler, such as tcp://host:8786.", SEARCHES),
    )
    algorithm: str | None = option(
        None,
        Option(
            str,
            "NAME",
            "The k-plex algorithm: kpex (default, the fastest), or kplexs, memo or bnb for comparison.",
            ("find",),
        ),
    )

    def __post_init__(self) -> None:
        for name, default in _DEFAULTS.get(self.mode, {}).items():
            self._set(name, default if getattr(self, name) is None else getattr(self, name))
        if not isinstance(self.model, str) or self.model not in MODELS:
            raise InputError(f"There is no model {self.model!r}. Choose one of: {', '.join(sorted(MODELS))}.")
        least = self.definition.least_k
        self._require_whole("k", least, f"k = {least} gives a clique", optional=False)
        self._require_whole("min_size", 1 + (self.mode == "communities"), "it is the minimum size of a group")
        self._require_whole("max_k", 1, "it is the highest k to try")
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
            self._require_whole("top", 1, "use `all` to find every group")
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
            raise InputError(f"--algorithm {self.algorithm} does not support {flag}. Leave one of them out.")

    @property
    def definition(self) -> Model:
        return MODELS[self.model]

    @property
    def least_size(self) -> int:
        return self.min_size or 1

    @property
    def thread_count(self) -> int:
        return self.threads or cpu_count()


def _is_a(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _names(given: Any) -> tuple[Hashable, ...]:
    try:
        return tuple(dict.fromkeys(as_tuple(given)))
    except TypeError:
        raise InputError(f"containing takes a list of node names, not {given!r}.") from None
