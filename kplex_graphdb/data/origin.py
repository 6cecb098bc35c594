"""What a pulled graph remembers of the database that it came from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.errors import InputError

ElementId = str | int  # the plugin's worker has only a node's position, for which the plugin puts in the id


@dataclass(frozen=True)
class Origin:
    """What a write needs to know of a pulled graph. The columns follow the graph's nodes."""

    projection: Projection
    element_ids: Column
    ids: NDArray[np.int64]  # the numbers by which the plugin knows them: Neo4j's ids, or those positions
    empty_by_mistake: bool = False  # its query gave no edges, and names something that the database lacks
    projected_nodes: int | None = None  # pulled or not. A pull around some nodes does not count them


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
        narrower = (
            question.mode != "communities"
            and question.model == pulled.model
            and question.k <= pulled.k
            and anchors >= pulled_anchors
        )
        same = question.k == pulled.k and anchors == pulled_anchors and question.top is None
        least = pulled.least_size if same and self.witnessed else self.from_size
        if not narrower or question.least_size < least:
            around = f", containing={list(pulled.containing)}" if pulled.containing else ""
            raise InputError(
                f"This graph was pulled for one question (model={pulled.model!r}, k={pulled.k}, "
                f"min_size={pulled.min_size}{around}), and may lack the answer to this one. "
                "Project it again for this question, or without one."
            )
