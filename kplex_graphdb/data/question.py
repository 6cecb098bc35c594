"""The question: what to search for and with which limits. It is validated before any work starts."""

import re
from collections.abc import Hashable
from typing import Any, ClassVar, Literal, Self

from kplex_graphdb.data.conditions import as_property
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.models import MODELS, Model
from kplex_graphdb.data.option_types import SECONDS, OptionType, as_tuple, choice, whole_number
from kplex_graphdb.data.options import Options, option
from kplex_graphdb.errors import Message, mention, refusal
from kplex_graphdb.support.resources import cpu_count

MAX_THREADS = 1024


class CommandLineName(str):
    """A node's name from the command line, where the number 7 and the text "7" look alike."""


def _node_names(option: Message, given: Any) -> tuple[Hashable, ...]:
    try:
        return tuple(dict.fromkeys(as_tuple(given)))
    except TypeError:
        raise refusal("{} takes a list of node names, not {!r}.", option, given) from None


def _number_or_all(option: Message, given: Any) -> Any:
    return given if given == "all" else whole_number("N", 1, "use `all` to find every group").check(option, given)


class Question(Options):
    """The options that the solver reads. Each job's subclass says which of them it `takes`, and adds its own."""

    job: ClassVar[str]  # its name in `jobs.JOBS`, and a stored run's `mode`
    destination: ClassVar[type[Destination] | None] = None  # the options for storing its result, if that can be stored
    stored_in: ClassVar[int] = 1  # the oldest format that knows the job
    needs_whole_graph: ClassVar[bool] = False  # whether a pull must fetch even the nodes that can be in no group
    uses_weights: ClassVar[bool] = False

    # The model decides which values of `k` and `algorithm` are valid.
    k: int = option(OptionType(int, "K"), required=True, flag="-k", stored_in=1).described(
        "How loose a group may be. In a k-plex each member may lack links to K-1 of the others, so 1 gives a clique. "
        "Start with 2 or 3."
    )
    model: str = option(choice("model", sorted(MODELS)), default="plex", stored_in=1).described(
        "The kind of group: plex (default); defective, a clique with at most K links missing in total; "
        "or club, with any two members at most K hops apart."
    )
    min_size: int | None = option(whole_number("Q", 1, "it is the minimum size of a group"), stored_in=1).described(
        "Ignore groups of fewer than Q members. A high Q makes the search faster "
        "(default: 1; with --top, max(3, 2K-1) for a plex)."
    )
    containing: Any = option(  # one name or several; a tuple of names after validation
        OptionType(list[str], "NODE", _node_names, lambda texts: list(map(CommandLineName, texts))),
        default=(),
        stored_in=1,
    ).described("Find only groups that contain this node, given by its name or --key value; repeatable.")
    top: int | Literal["all"] | None = option(
        OptionType(str, "N|all", _number_or_all, lambda text: int(text) if re.fullmatch(r"-?\d{1,30}", text) else text),
        stored_in=1,
    ).described(
        "Find up to N groups, or all, one after another. Each is the largest that adds a new member "
        "and stays within --overlap (default: one group)."
    )
    overlap: int | None = option(
        whole_number("M", 0, "it is how many members a group may share with earlier ones"),
        default=0,
        needs="top",
        because="limits what several groups share",
        stored_in=1,
    ).described("With --top, let a group share up to M members with all earlier groups together (default: {default}).")
    time_limit: float | None = option(SECONDS).described(
        "Stop the search after this time, with the result so far (default: no limit)."
    )
    threads: int | None = option(
        whole_number("N", 1, "leave it out to use all cores", MAX_THREADS), key="concurrency"
    ).described("Use at most N threads (default: one per CPU core).")
    scheduler: Any = option(OptionType(str, "ADDRESS"), key=None).described(
        "Search on the Dask cluster with this scheduler, such as tcp://host:8786."
    )
    algorithm: str | None = option(OptionType(str, "NAME"), stored_in=1).described(
        "The k-plex algorithm: kpex (default, the fastest), or kplexs, memo or bnb for comparison."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        least, algorithms = self.definition.least_k, self.definition.algorithms
        self._set("k", whole_number("K", least, f"k = {least} gives a clique").check(mention("k"), self.k))
        if self.algorithm not in (None, *algorithms):
            wrong, known = mention("algorithm", self.algorithm), ", ".join(algorithms)
            raise refusal("The model {} has no {}. It has: {}.", self.model, wrong, known)
        if self.algorithm not in (None, algorithms[0]) and (self.containing or self.top is not None):
            pair = mention("algorithm", self.algorithm), mention("containing" if self.containing else "top")
            raise refusal("{} does not support {}. Leave one of them out.", *pair)
        self._set("algorithm", self.algorithm or algorithms[0])
        if self.min_size is None and self.wants_many_groups:
            self._set("min_size", self.definition.default_min_size(self.k))

    def check_weights(self, is_weighted: bool, name: object = None) -> None:
        if is_weighted and not self.uses_weights:
            raise refusal(
                "Weights apply only to communities: in a group, two nodes are either linked or not. Leave out <weight> "
                "and <weight_by_count>. To use only strong links, give {} or <min_rels=5>.",
                mention("rel_where", f"{as_property(str(name or 'weight'))} >= 5"),
            )

    def for_storing(self) -> Self:
        """The question to ask if the result is to be stored."""
        return self

    @property
    def wants_many_groups(self) -> bool:
        return self.top is not None

    @property
    def definition(self) -> Model:
        return MODELS[self.model]

    @property
    def least_size(self) -> int:
        return self.min_size or 1

    @property
    def thread_count(self) -> int:
        return self.threads or cpu_count()
