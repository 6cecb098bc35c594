"""A problem describes one search, and a task is a piece of its work. Both can be pickled."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.data.models import Gaps
from kplex_graphdb.search.engine.workspace import CONTEXT, REPORT

_MIN_HUB_DEGREE, _HUB_FACTOR = 1024, 8
_FIRST_COLOURINGS = 64


class Problem(NamedTuple):
    """One search of one graph. Each group belongs to its first vertex, its seed."""

    graph: Csr
    k: int
    gaps: Gaps
    build_subproblem: Callable[..., int]
    search: Callable[..., int]
    role: NDArray[np.uint8]
    worker: Callable[["Problem"], Any]  # makes the kind of worker that suits the search
    anchors: int = 0
    overlap: int = 0
    more_groups: bool = False
    variant: int = 0
    effort: int = 0
    scan_limit: int = 0
    on_group: int = REPORT


class Seeds(NamedTuple):
    """A task: search the subproblems of these seeds, starting with the last."""

    seeds: Vertices


class Branch(NamedTuple):
    """A task: search one open branch of a seed's subproblem."""

    seeds: Vertices  # a single seed
    members: Vertices
    sets: NDArray[np.uint8]  # for each member, bit i says whether it is in the branch's set i

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as bytes, which is several times as fast as arrays. A cluster transfers thousands of branches."""
        return _branch_of, tuple(each.tobytes() for each in self)


def _branch_of(seeds: bytes, members: bytes, sets: bytes) -> Branch:
    return Branch(
        np.frombuffer(seeds, np.uint32).copy(), np.frombuffer(members, np.uint32), np.frombuffer(sets, np.uint8)
    )


Task = Seeds | Branch


def hub_degree(graph: Csr) -> int:
    """The degree above which a vertex is a hub: far more than the summed degrees of an average vertex's neighbours."""
    return max(_MIN_HUB_DEGREE, _HUB_FACTOR * (2 * graph.edges // max(graph.order, 1)) ** 2)


def has_hub(graph: Csr) -> bool:
    return bool(graph.degrees.max(initial=0) > hub_degree(graph))


def new_context(problem: Problem) -> NDArray[Any]:
    """An array of one CONTEXT record, set up for a worker on this problem."""
    contexts = np.zeros(1, CONTEXT)
    context = contexts[0]
    context["k"], context["overlap"], context["anchors"] = problem.k, problem.overlap, problem.anchors
    context["effort"], context["more_groups"], context["variant"] = problem.effort, problem.more_groups, problem.variant
    context["colourings"] = _FIRST_COLOURINGS
    return contexts
