"""What every job has: a search, and the answer that it gives."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.question import Question

Commands = Sequence[Sequence[str]]  # shell commands that show all of a result, each as a list of words


class Answer(ABC):
    @abstractmethod
    def as_json(self) -> dict[str, Any]:
        """What `--json` prints, and `to_dict` returns."""

    @abstractmethod
    def print(self, commands: Commands = ()) -> None:
        """Print it for people. If that leaves much out, suggest the commands."""

    def warn(self, is_for_people: bool) -> None:  # noqa: B027 (it need not warn)
        """Say on stderr what is odd about it, after it was printed in any form."""


Q = TypeVar("Q", bound=Question)
A = TypeVar("A", bound=Answer, covariant=True)


class Search(ABC, Generic[Q, A]):
    """Answers one question."""

    def __init__(self, graph: NamedGraph, question: Q) -> None:
        graph.require_able_to_answer(question)
        self.graph, self._question = graph, question

    @abstractmethod
    def solve(self) -> A: ...

    def interrupt(self) -> A | None:
        """Tell the search to stop, and return its answer so far if that is of use. Another thread may call this."""
        return None
