"""The memory of a search: one context with its settings and counters, and one workspace for each width of subproblem.

A workspace holds a subproblem's bit matrix and its stack of open branches. A branch is three sets: the
partial solution S, the candidates C, and a third set whose meaning depends on the search. A search keeps no
other state, so it can pause after any branch, and its open branches can move to another worker.

A search is a plain function `(workspace, context) -> status`, compiled once for each width.
"""

import functools
from typing import Any

import numpy as np

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, read, write

Workspace = Any  # a record of `workspace_dtype`, or of its HEADER alone
Context = Any  # a record of CONTEXT

WIDTHS = (1, 2, 4, 8, 16, 64, 512)  # in words of 64 vertices
MAX_VERTICES = 64 * WIDTHS[-1]
SETS_PER_BRANCH = 3

# Status codes. A search returns one of the first four, and the seed loop returns any but NARROW to Python.
DONE = 0  # no branch is open
PAUSED = 1  # the budget is used up
FOUND = 2  # `found` holds a group
NARROW = 3  # the top branch fits the next narrower workspace, and should move there
UNPREPARED = 4  # a subproblem of `cursor.needed` vertices needs a workspace that does not exist yet

USED = 1  # the role of a vertex that is a member of an earlier group; other vertices have role 0

# What happens to a group that is found: return it at once, buffer it, or only count it.
REPORT, STORE, COUNT = 0, 1, 2


def integers(*names: str) -> list[tuple[str, Any]]:
    return [(name, np.int64) for name in names]


# What the branch and bound reads and counts. The other settings of a search belong to the builder of subproblems
# (`subproblem.Scratch`) and to the worker (`worker.CURSOR`).
CONTEXT = np.dtype(
    integers(
        # The problem sets these, once.
        "k",
        "overlap",  # how many USED vertices a group may hold
        "more_groups",  # set for `top`: a seed may not be skipped because another seed has an equally large group
        "anchors",  # the number of anchors: the graph's last vertices, which every group must contain
        "effort",  # how many moves a heuristic may make on one subproblem; zero in an exact search
        "variant",  # selects a variant of the search, such as the vertex order of `memo`
        # The worker sets these for each slice.
        "best",  # only groups larger than this are wanted
        "budget",  # the work that is left before a pause, in branches of the narrowest width
        # The search keeps these.
        "branches",
        "removals",  # vertices that reduction rules took out
        "random",  # the state of a heuristic's random numbers
        "colourings",  # how many more colourings may fail to close a branch before they are tried only rarely
        "set_aside",  # how many used candidates, left out of the current branch, could still join: see overlap.py
    )
)

_ARRAYS = ("rows", "tiles", "frames", "used", "found", "ids", "counts")
HEADER = np.dtype(
    integers(  # sixteen fields, which keeps the arrays that follow aligned
        "words",
        "narrower",  # how many vertices the next narrower workspace holds
        "words_in_use",
        "size",
        "top",  # the open branches are `bottom` up to `top`, the shallowest first
        "bottom",
        "parent",  # the workspace to go back to
        "search",  # the address of the compiled search
        *(f"{name}_at" for name in _ARRAYS),  # the arrays' addresses, for code that serves all widths
        "trail_size",
    )
)


@functools.cache
def workspace_dtype(words: int) -> np.dtype[Any]:
    n = 64 * words
    return np.dtype(
        [
            *HEADER.descr,
            ("rows", np.uint64, (n, words)),
            ("tiles", np.uint64, (words, n)),
            ("frames", np.uint64, (SETS_PER_BRANCH * 2 * (n + 1), words)),  # two open branches for each member
            ("used", np.uint64, (1, words)),
            ("found", np.uint64, (1, words)),
            ("ids", np.uint32, (n,)),  # each vertex's number in the sparse graph
            # Working space, for the searches that need some.
            ("sets", np.uint64, (3 * n, words)),
            ("too_far", np.uint64, (n, words)),
            ("colour_tiles", np.uint64, (words, n)),
            ("counts", np.int32, (n + 2,)),
            ("trail", np.uint32, (32 * n,)),
        ]
    )


def new_workspace(depth: int, search: int) -> Workspace:
    """An empty workspace, aligned for vector loads. Untouched pages cost no memory."""
    kind = workspace_dtype(WIDTHS[depth])
    memory = np.zeros(kind.itemsize + 64, np.uint8)
    address = memory.ctypes.data
    skip = -address % 64
    workspace = np.frombuffer(memory, kind, 1, skip)
    workspace["words"], workspace["search"] = WIDTHS[depth], search
    workspace["narrower"] = 64 * WIDTHS[depth - 1] if depth else 0
    for name in _ARRAYS:
        workspace[f"{name}_at"] = address + skip + kind.fields[name][1]  # type: ignore[index]
    return workspace


@inline
def push(g: Workspace, S: Bits, C: Bits, X: Bits) -> None:
    at = SETS_PER_BRANCH * g.top
    write(g.frames, at, S)
    write(g.frames, at + 1, C)
    write(g.frames, at + 2, X)
    g.top += 1


@inline
def pop(g: Workspace, context: Context) -> tuple[Bits, Bits, Bits]:
    g.top -= 1
    context.branches += 1
    context.budget -= g.words_in_use * g.words_in_use
    at = SETS_PER_BRANCH * g.top
    return read(g.frames, at), read(g.frames, at + 1), read(g.frames, at + 2)


@inline
def report(g: Workspace, context: Context, group: Bits) -> int:
    """Store a group that beats the incumbent in `g.found`, and raise `context.best` to its size. Returns FOUND."""
    write(g.found, 0, group)
    context.best = len(group)
    return FOUND
