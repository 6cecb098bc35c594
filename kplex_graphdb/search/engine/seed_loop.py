"""The loop of every bit-matrix search: take a seed, fill a workspace, run the search, move between workspaces."""

from typing import Any, NamedTuple

import numpy as np

from kplex_graphdb.compiler.jit import inline, kernel
from kplex_graphdb.compiler.vector import call, lowest_bit, view
from kplex_graphdb.data.csr import Csr, Vertices
from kplex_graphdb.search.engine.bit_matrix import load, narrow, top_size
from kplex_graphdb.search.engine.subproblem import Scratch, is_banned
from kplex_graphdb.search.engine.workspace import (
    COUNT,
    DONE,
    FOUND,
    HEADER,
    NARROW,
    PAUSED,
    REPORT,
    UNPREPARED,
    WIDTHS,
    Workspace,
)
from kplex_graphdb.sparse.csr import Offsets, signed


class SeedLoop(NamedTuple):
    """All that one thread needs in order to search."""

    graph: Csr
    scratch: Scratch
    context: Any  # one CONTEXT record
    cursor: Any  # one CURSOR record
    build_subproblem: int  # the address of the function that builds a seed's subproblem
    workspaces: Offsets  # the address of each width's workspace, or zero
    output: Vertices  # groups, each as its size and then its members
    on_group: int  # REPORT, STORE or COUNT


@inline
def _depth_for(loop: SeedLoop, size: int) -> int:
    """The index of the narrowest workspace for `size` vertices, or -1 if Python must first prepare it."""
    loop.cursor[0].needed = size
    for depth in range(len(WIDTHS)):
        if size <= 64 * WIDTHS[depth]:
            return depth if loop.workspaces[depth] else -1
    return -1


@inline
def _append_group(g: Workspace, cursor: Any, output: Vertices) -> None:
    found, ids, end = view(g.found_at, np.int64), view(g.ids_at, np.uint32), cursor.filled + 1
    for word in range(g.words_in_use):
        bits = found[word]
        while bits:
            output[end] = ids[64 * word + lowest_bit(bits)]
            end, bits = end + 1, bits & (bits - 1)
    output[cursor.filled] = end - cursor.filled - 1
    cursor.filled = end


@kernel
def advance(loop: SeedLoop, seeds: Vertices, size: int) -> int:
    """Search until the budget or the work runs out, taking seeds from the back.

    If `size` is positive, the scratch arrays already hold a subproblem of that many vertices.
    """
    context, cursor = loop.context[0], loop.cursor[0]
    while size or context.budget > 0:
        if cursor.depth < 0 and not size:
            if cursor.seeds_left == 0:
                return DONE
            cursor.seeds_left -= 1
            context.budget -= 1
            seed = signed(seeds[cursor.seeds_left])
            if not is_banned(loop.scratch, context, seed):
                size = call(loop.build_subproblem, (loop.graph, loop.scratch, context, seed))
        elif size:
            depth = _depth_for(loop, size)
            if depth < 0:
                return UNPREPARED
            g = view(loop.workspaces[depth], HEADER)
            load(loop.graph, loop.scratch, size, g)
            context.budget = max(context.budget - size * g.words_in_use, 1)  # leave budget for at least one branch
            g.parent, cursor.depth, size = -1, depth, 0
        else:
            g = view(loop.workspaces[cursor.depth], HEADER)
            status = call(g.search, (g, context))
            if status == DONE:
                cursor.depth = g.parent
            elif status == NARROW:
                depth = _depth_for(loop, top_size(g))
                if depth < 0:
                    return UNPREPARED
                narrower = view(loop.workspaces[depth], HEADER)
                narrow(g, loop.scratch, narrower)
                narrower.parent, cursor.depth = cursor.depth, depth
            elif status == FOUND:
                cursor.groups += 1
                if loop.on_group != COUNT:
                    _append_group(g, cursor, loop.output)
                    if loop.on_group == REPORT or 2 * cursor.filled > len(loop.output):
                        return FOUND
    return PAUSED
