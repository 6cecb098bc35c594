"""A group, as it is checked, printed, drawn, stored and read back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.data.sharing import Evidence, SharedNode

DELETED = -1  # in place of the vertex of a member that was deleted from the database after its run was stored


@dataclass(frozen=True, eq=False)
class Group:
    """A member's index is its position in `vertices`."""

    vertices: list[int]
    adjacency: Csr  # the group's own subgraph, numbered by index. A deleted member's row is empty
    edges: int
    connected: bool
    anchors: Sequence[int] = ()  # the vertices that it had to contain
    evidence: Evidence | None = None  # if `find` found it in a graph from `via`

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def pairs(self) -> int:
        return math.comb(self.size, 2)

    @property
    def density(self) -> float:
        return round(self.edges / self.pairs, 4) if self.pairs else 1.0

    @property
    def single_source(self) -> bool | None:
        return self.evidence and self.evidence.single_source

    @property
    def shared(self) -> Sequence[SharedNode]:
        return self.evidence.shared if self.evidence else ()

    @property
    def present(self) -> list[int]:
        """The vertices of the members that have not been deleted."""
        return [v for v in self.vertices if v != DELETED]

    def linked(self, index: int) -> list[int]:
        """The indexes of the members that this member is linked to."""
        return self.adjacency.row(index).tolist()

    def missing(self, index: int) -> list[int]:
        """The indexes of the other members that this member is not linked to."""
        return others(self.size, index, self.linked(index))


def others(size: int, index: int, listed: list[int]) -> list[int]:
    """The indexes below `size`, without `index` and those that are listed."""
    return sorted(set(range(size)).difference(listed, [index]))
