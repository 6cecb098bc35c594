"""The kinds of group, a folder each.

A folder's `__init__.py` defines its `MODEL` in plain Python, which the command line, the checker and
the database all read. Its `method.py` names the compiled code, and is imported only for a search.
"""

import functools
import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from kplex_graphdb.search.task import Method


class Gaps(NamedTuple):
    """What a model promises about a group of q vertices, as numbers to take from q."""

    degree: int  # each member has at least q - degree neighbours in the group
    edge: int  # two adjacent members share at least q - edge of them
    pair: int  # two members that are not adjacent share at least q - pair


@dataclass(frozen=True)
class Model:
    """Each function takes k. A group for one k must be a group for any larger k."""

    name: str
    noun: str  # after "3-"
    meaning: Callable[[int], str]  # after "In a 3-plex,"
    least_k: int
    default_min_size: Callable[[int], int]  # where many groups are wanted
    hops: Callable[[int], int]  # the most hops between two members, in a group of `close_from` or more
    # A model with gaps is hereditary: any part of a group is a group. It is peeled by cores and
    # trusses, and one without them by hops.
    gaps: Callable[[int], Gaps] | None
    algorithms: tuple[str, ...]  # the first is the default

    def close_from(self, k: int) -> int:
        """The size from which any two members are adjacent or share a neighbour, or are within `hops`."""
        return self.gaps(k).pair + 1 if self.gaps else 1

    def method(self, algorithm: str) -> "Method":
        return importlib.import_module(f"{__name__}.{self.name}.method").METHODS[algorithm]


@functools.cache
def models() -> dict[str, Model]:
    folders = (module.name for module in pkgutil.iter_modules(__path__) if module.ispkg)
    return {name: importlib.import_module(f"{__name__}.{name}").MODEL for name in folders}
