"""The options of `sweep`."""

from kplex_graphdb.data.option_types import whole_number
from kplex_graphdb.data.options import like, option
from kplex_graphdb.data.question import Question


class SweepQuestion(Question):
    job, needs_whole_graph = "sweep", True
    takes = ("max_k", "time_limit", "threads")

    k: int = like(Question.k, default=1, required=False)  # the first to try
    max_k: int = option(whole_number("K", 1, "it is the highest k to try"), default=10, key=None).described(
        "The highest k to try (default: {default})."
    )
    time_limit: float = like(Question.time_limit, default=60.0).described(
        "The total search time for all values of k (default: {default:g})."
    )
