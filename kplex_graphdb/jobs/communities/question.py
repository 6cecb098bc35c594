"""The options of `communities`."""

import math

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.option_types import SWITCH, real_number, whole_number
from kplex_graphdb.data.options import like, option
from kplex_graphdb.data.question import Question


class CommunitiesDestination(Destination):
    takes = ("name", "property")

    property: str | None = like(Destination.property).described(
        "With --write, also set this property on each node to its community's id. "
        "Dropping the run removes the property."
    )


class CommunitiesQuestion(Question):
    job, destination, stored_in, needs_whole_graph = "communities", CommunitiesDestination, 2, True
    uses_weights = True
    takes = ("k", "min_size", "resolution", "levels", "level", "time_limit", "threads")

    k: int = like(Question.k, type=whole_number("K", 1, "k = 1 gives a clique"), default=3, required=False).described(
        "How loose a core may be: each member may lack links to K-1 of the others. "
        "In a small core, K is capped at half its size (default: {default})."
    )
    min_size: int | None = like(
        Question.min_size, type=whole_number("Q", 2, "it is the minimum size of a core")
    ).described(
        "The minimum number of members in a core (default: 3, or 2 in a connected part of the graph that has no "
        "core of 3)."
    )
    resolution: float = option(
        real_number("R", lambda value: 0 < value < math.inf, "a number above zero, such as 0.5 or 2"),
        default=1.0,
        stored_in=2,
    ).described("A higher value gives smaller communities (default: {default:g}, the scale that suits the graph).")
    levels: bool = option(SWITCH, default=False, stored_in=3).described(
        "Also give up to five nested divisions, from broad to fine."
    )
    level: int | None = option(whole_number("N", 1, "level 1 is the broadest"), stored_in=2).described(
        "Make this level the answer. Level 1 is the broadest (default: the most stable one)."
    )
    time_limit: float | None = like(Question.time_limit).described(
        "Give a rougher division if the full search would take longer than this (default: no limit)."
    )

    @property
    def least_size(self) -> int:
        """The size of core that is looked for."""
        return self.min_size or 3
