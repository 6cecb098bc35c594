"""The graph that every search starts from: simple, undirected, and with named nodes."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.csr import Csr, csr_of_ends
from kplex_graphdb.data.filters import Tally
from kplex_graphdb.data.names import number_integers, number_names, positions
from kplex_graphdb.data.origin import Origin, Scope
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.sharing import Sharing, Via
from kplex_graphdb.errors import InputError, Message
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import require_room


class GraphFacts(NamedTuple):
    """What a run tells about the graph that was searched."""

    projection: Projection | None  # None for a graph that did not come from a database
    node_count: int
    edge_count: int
    tallies: Sequence[Tally]
    via: Via | None
    is_partial: bool  # whether it is known that only a part of the projection was pulled,
    projected_nodes: int | None  # and if so, the nodes of the whole projection, if they were counted

    @property
    def all_nodes(self) -> int | None:
        return self.projected_nodes if self.is_partial else self.node_count


@dataclass(frozen=True, eq=False)
class NamedGraph:
    names: Column
    adjacency: Csr  # a node's vertex is its position in `names`
    loops: int  # how many edges of the input were dropped as loops,
    repeats: int  # and how many as repeats, in either direction
    captions: Column | None = None  # each node's `show` value
    origin: Origin | None = None  # if it came from a database
    scope: Scope | None = None  # if only the part that one question needs was pulled
    tallies: Sequence[Tally] = ()  # what each filter kept
    sharing: Sharing | None = None  # if its links come from shared nodes
    weights: NDArray[np.float64] | None = None  # for each entry of `adjacency.neighbours`, if weights were asked for
    unused_weight: str | None = None  # otherwise, a column of the file that could be the weight

    @classmethod
    def from_ends(cls, names: Column, ends: NDArray[np.integer[Any]]) -> Self:
        """Build a graph from `ends`, an (m, 2) array of positions in `names`."""
        require_room(len(names), len(ends), held=8 * len(ends))
        adjacency, loops = csr_of_ends(len(names), ends, partial(progress.listener().step, "sort edges"))
        return cls(names, adjacency, loops, len(ends) - loops - adjacency.edges)

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Hashable]] | NDArray[Any]) -> Self:
        """Build a graph from pairs of names, or an (m, 2) array of them."""
        if isinstance(edges, np.ndarray):
            if edges.size and (edges.ndim != 2 or edges.shape[1] != 2):
                raise InputError(f"An array of edges must have the shape (m, 2), not {edges.shape}.")
            if edges.dtype.kind in "iu":
                return cls.from_ends(*number_integers(edges.reshape(-1, 2)))
            edges = edges.tolist()
        return cls.from_ends(*number_names(edges))

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def edge_count(self) -> int:
        return self.adjacency.edges

    def nodes(self) -> list[Any]:
        return self.names.tolist()

    def captions_of(self, vertices: Sequence[int] | NDArray[Any]) -> list[Any]:
        return [None] * len(vertices) if self.captions is None else self.captions[vertices].tolist()

    def element_ids_of(self, vertices: Sequence[int] | NDArray[Any]) -> list[Any]:
        return [None] * len(vertices) if self.origin is None else self.origin.element_ids[vertices].tolist()

    def positions(self, names: Sequence[Hashable]) -> list[int]:
        """The vertex of each named node. An unknown name is an `InputError`."""
        cure = Message("Check its spelling, and the <key>.") if self.origin else "Check its spelling."
        is_filtered = any(tally.unit == "node" and tally.left_out for tally in self.tallies)
        other_cause = Message(" Or <node_where> may have left it out.") if is_filtered else ""
        return positions(self.names, names, cure, other_cause)

    def facts(self) -> GraphFacts:
        projection, is_partial = self.origin.projection if self.origin else None, self.scope is not None
        via = self.sharing.via if self.sharing else None
        projected = self.origin.projected_nodes if self.origin and is_partial else None
        return GraphFacts(projection, self.node_count, self.edge_count, self.tallies, via, is_partial, projected)

    def require_able_to_answer(self, question: Question) -> None:
        question.check_weights(self.weights is not None)
        if self.scope is not None:
            self.scope.require(question)
