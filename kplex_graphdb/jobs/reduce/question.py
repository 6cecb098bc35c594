"""The options of `reduce`."""

from kplex_graphdb.data.options import like
from kplex_graphdb.data.question import Question


class ReduceQuestion(Question):
    job, needs_whole_graph = "reduce", True
    takes = ("k", "model", "min_size", "threads")

    min_size: int | None = like(Question.min_size, required=True).described("Keep every group of at least Q members.")
