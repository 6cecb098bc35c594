"""The shared nodes, such as phones and addresses, that made the links of a graph from `--via`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_SKIPPED = 100  # how many skipped shared nodes a result lists at most


class SharedNode(NamedTuple):
    node: Any  # its elementId, or a table's cell
    labels: Sequence[str]  # in a table, its column
    caption: Any
    degree: int  # how many nodes of the whole projection have it
    members: Sequence[int] = ()  # as evidence: the indexes of the group's members that have it

    @property
    def label(self) -> Any:
        return self.node if self.caption is None else self.caption

    def sort_key(self) -> tuple[Any, ...]:
        """A sort key that puts the shared nodes with the most members first."""
        return -len(self.members), self.members, str(self.node)

    def as_json(self, names: Sequence[Any] | None = None) -> dict[str, Any]:
        """The node as JSON. Given the `names` of the group's members, it also lists the members that have the node."""
        members = {} if names is None else {"members": [names[index] for index in self.members]}
        about = {"node": self.node, "labels": list(self.labels), "caption": self.caption}
        return {**about, **members, "degree": self.degree}


class Evidence(NamedTuple):
    """Why a group's members are linked."""

    shared: list[SharedNode]  # the nodes that two or more members share, the most widely shared first
    single_source: bool  # whether the group would not be one without the nodes that all its members share


class Via(NamedTuple):
    """The `--via` settings that made the links, and the shared nodes that were skipped for exceeding `max_degree`."""

    node_noun: str | None  # what the linked nodes are called: their one label, or the key column
    labels: Sequence[str]
    min_shared: int
    max_degree: int
    skipped: Sequence[SharedNode] = ()  # the most common first
    skipped_count: int | None = None  # None in a stored run that did not count them


@dataclass(frozen=True, eq=False)
class Sharing:
    """Each vertex's shared nodes, for evidence: only those that two or more vertices have and that were not skipped."""

    via: Via
    start: NDArray[np.int64]  # the shared nodes of vertex v are held[start[v] : start[v + 1]]
    held: NDArray[np.uint32]  # positions in `nodes`, `labels` and `degrees`
    nodes: NDArray[Any]
    labels: NDArray[Any]
    degrees: NDArray[np.int64]
    captions_of: Callable[[list[Any]], list[Any]]  # maps entries of `nodes` to captions; may query the database

    def without_captions(self) -> "Sharing":
        """The same, for work that must not query the database."""
        return replace(self, captions_of=lambda nodes: [None] * len(nodes))
