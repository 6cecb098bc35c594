"""The jobs. Each has a folder with its `question`, its `search` and its `result`, which are imported on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from kplex_graphdb.data.question import Question

if TYPE_CHECKING:
    from kplex_graphdb.data.graph import NamedGraph
    from kplex_graphdb.jobs.answer import Search
    from kplex_graphdb.jobs.result import Result


class Job(NamedTuple):
    """The name of the class in each of the job's modules."""

    question: str
    search: str
    result: str


JOBS = {  # each is also a command, in cli/commands
    "find": Job("FindQuestion", "Solver", "LargestGroups"),
    "communities": Job("CommunitiesQuestion", "Partitioner", "Partition"),
    "sweep": Job("SweepQuestion", "Sweeper", "Sweep"),
    "enumerate": Job("ListingQuestion", "Listing", "ListedGroups"),
    "reduce": Job("ReduceQuestion", "Reducer", "Reduction"),
}


def question_type(job: str) -> type[Question]:
    return _class(job, "question")


def search_for(graph: "NamedGraph", question: Question) -> "Search[Any, Any]":
    return _class(question.job, "search")(graph, question)


def result_type(job: str) -> type["Result"]:
    return _class(job, "result")


def _class(job: str, module: str) -> Any:
    return getattr(import_module(f"{__name__}.{job}.{module}"), getattr(JOBS[job], module))
