"""What is searched, and the pieces that the work comes in. All of it can be pickled."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.search.csr import Csr, Vertices
from kplex_graphdb.search.level import REPORT, RUN
from kplex_graphdb.search.models import Gaps


class Method(NamedTuple):
    """The code of one algorithm. All but the first are compiled when a search first needs them."""

    first_group: Callable[[Csr, int, Vertices], Vertices]  # a quick group from k and vertices, the best last
    gather: Callable[..., int]  # builds a seed's subproblem
    search: Callable[..., int]  # solves a level
    climb: Callable[..., int] | None = None  # a heuristic for a level
    grow: Callable[..., int] | None = None  # chooses vertices where groups are scattered: see grow.py
    variant: int = 0


class Job(NamedTuple):
    """One search of one graph. Each group belongs to its first vertex, its seed."""

    graph: Csr
    k: int
    gaps: Gaps
    gather: Callable[..., int]
    search: Callable[..., int]
    role: NDArray[np.uint8]
    worker: Callable[["Job"], Any]  # makes the kind of worker that suits the search
    anchors: int = 0
    quota: int = 0
    several: bool = False
    variant: int = 0
    effort: int = 0
    on_group: int = REPORT


class Seeds(NamedTuple):
    """The groups of these seeds, which are taken from the back."""

    seeds: Vertices


class Branch(NamedTuple):
    """An open branch of one seed's search."""

    seeds: Vertices  # just the one
    members: Vertices
    sets: NDArray[np.uint8]  # for each member, bit i says whether it is in the branch's set i


Task = Seeds | Branch


def new_run(job: Job) -> NDArray[Any]:
    """The one RUN record of a worker on this job."""
    runs = np.zeros(1, RUN)
    run = runs[0]
    run["k"], run["quota"], run["anchors"] = job.k, job.quota, job.anchors
    run["degree_gap"], run["edge_gap"], run["pair_gap"] = job.gaps
    run["effort"], run["on_group"], run["depth"] = job.effort, job.on_group, -1
    run["several"], run["variant"] = job.several, job.variant
    return runs
