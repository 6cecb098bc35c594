"""Where in the database a pulled graph came from, and which questions a partial pull can answer."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import InputError


@dataclass(frozen=True)
class Origin:
    """What is needed to write a result back. `element_ids` and `ids` are in the order of the graph's nodes."""

    projection: Projection
    element_ids: Column  # if the plugin read the graph: the nodes' positions, which it replaces with their ids
    ids: NDArray[np.int64]  # the numbers that identify the nodes to the plugin: Neo4j's ids, or the nodes' positions
    empty_with_unknown_names: bool = False  # --query gave no edges, and names an unknown label, type or property
    projected_nodes: int | None = None  # the nodes of the whole projection; None after a pull around anchors


@dataclass(frozen=True)
class Scope:
    """What a partly pulled graph contains: every group for the question `pulled_for` with `from_size` members or more.

    `witnessed` matters if `pulled_for` accepts smaller groups too. It then means that a group of at least
    `from_size - 1` members was found in the pulled part, so that part also contains a largest group.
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
        if not narrower or question.least_size < (pulled.least_size if same and self.witnessed else self.from_size):
            raise self.refusal()

    def refusal(self) -> InputError:
        pulled = self.pulled_for
        around = f", containing={list(pulled.containing)}" if pulled.containing else ""
        return InputError(
            f"This graph was pulled for one question (model={pulled.model!r}, k={pulled.k}, "
            f"min_size={pulled.min_size}{around}), and may lack the answer to this one. "
            "Call `project` again with this question's arguments, or without k to pull the whole graph."
        )
