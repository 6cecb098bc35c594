"""What a graph from `--via` remembers of the shared nodes, such as phones and addresses, that made its links."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_SKIPPED = 100  # that a result lists


class SharedNode(NamedTuple):
    node: Any  # its elementId, or a table's cell
    labels: Sequence[str]  # in a table, its column
    caption: Any
    degree: int  # how many nodes of the whole projection have it
    members: Sequence[int] = ()  # as evidence: the indexes of the group's members that have it

    @property
    def label(self) -> Any:
        return self.node if self.caption is None else self.caption

    def order(self) -> tuple[Any, ...]:
        """Those with the most members come first."""
        return -len(self.members), self.members, str(self.node)

    def as_json(self, names: Sequence[Any] | None = None) -> dict[str, Any]:
        """`names` are those of its group's members, by index."""
        members = {} if names is None else {"members": [names[index] for index in self.members]}
        return {
            "node": self.node,
            "labels": list(self.labels),
            "caption": self.caption,
            **members,
            "degree": self.degree,
        }


class Evidence(NamedTuple):
    """Why a group's members are linked."""

    shared: list[SharedNode]  # what two members or more have, those with the most members first
    single_source: bool  # whether they are no group without the shared nodes that all of them have


class Via(NamedTuple):
    """How the links were made, and which shared nodes made none since too many have them."""

    holder: str | None  # what the linked nodes are called: their one label, or the key column
    labels: Sequence[str]
    min_shared: int
    max_degree: int
    skipped: Sequence[SharedNode] = ()  # the most common first
    skipped_count: int | None = None  # None in a stored run that did not count them


@dataclass(frozen=True, eq=False)
class Sharing:
    """It holds the shared nodes that can be evidence: those that two or more have, and that were not skipped."""

    via: Via
    start: NDArray[np.int64]  # vertex v has held[start[v] : start[v + 1]]
    held: NDArray[np.uint32]  # positions in the next three
    nodes: NDArray[Any]
    labels: NDArray[Any]
    degrees: NDArray[np.int64]
    captions_of: Callable[[list[Any]], list[Any]]  # from `nodes`; it may ask the database
