"""The loop that every search shares: take a seed, fill a level, run it, move between levels."""

from typing import Any, NamedTuple

import numpy as np

from kplex_graphdb.search.compiler import inline, kernel
from kplex_graphdb.search.csr import Csr, Offsets, Vertices, signed
from kplex_graphdb.search.fill import load, narrow, top_size
from kplex_graphdb.search.gather import Scratch, is_banned
from kplex_graphdb.search.level import (
    COUNT,
    DONE,
    FOUND,
    HEADER,
    NARROW,
    PAUSED,
    REPORT,
    UNPREPARED,
    WIDTHS,
    Level,
    Run,
)
from kplex_graphdb.search.vector import call, lowest_bit, view


class Machine(NamedTuple):
    """All that one thread needs in order to search."""

    graph: Csr
    work: Scratch
    run: Any  # one RUN record
    gather: int  # the address of the function that builds a seed's subproblem
    levels: Offsets  # the address of each width's level, or zero
    output: Vertices  # groups, each as its size and then its members


@inline
def _depth_for(m: Machine, size: int) -> int:
    """The narrowest level that holds this many vertices, or -1 if Python must first prepare it."""
    m.run[0].wanted = size
    for depth in range(len(WIDTHS)):
        if size <= 64 * WIDTHS[depth]:
            return depth if m.levels[depth] else -1
    return -1


@inline
def _put_out(g: Level, run: Run, output: Vertices) -> None:
    found, ids, end = view(g.found_at, np.int64), view(g.ids_at, np.uint32), run.filled + 1
    for word in range(g.words_in_use):
        bits = found[word]
        while bits:
            output[end] = ids[64 * word + lowest_bit(bits)]
            end, bits = end + 1, bits & (bits - 1)
    output[run.filled] = end - run.filled - 1
    run.filled = end


@kernel
def advance(m: Machine, seeds: Vertices, size: int) -> int:
    """Search until the fuel or the work runs out, taking seeds from the back.

    If `size` is positive, the scratch arrays already hold a subproblem of that many vertices.
    """
    run = m.run[0]
    while size or run.fuel > 0:
        if run.depth < 0 and not size:
            if run.seeds_left == 0:
                return DONE
            run.seeds_left -= 1
            run.fuel -= 1
            seed = signed(seeds[run.seeds_left])
            if not is_banned(m.work, run, seed):
                size = call(m.gather, (m.graph, m.work, run, seed))
        elif size:
            depth = _depth_for(m, size)
            if depth < 0:
                return UNPREPARED
            g = view(m.levels[depth], HEADER)
            load(m.graph, m.work, size, g)
            run.fuel = max(run.fuel - size * g.words_in_use, 1)  # each slice must get past a branch
            g.parent, run.depth, size = -1, depth, 0
        else:
            g = view(m.levels[run.depth], HEADER)
            status = call(g.search, (g, run))
            if status == DONE:
                run.depth = g.parent
            elif status == NARROW:
                depth = _depth_for(m, top_size(g))
                if depth < 0:
                    return UNPREPARED
                narrower = view(m.levels[depth], HEADER)
                narrow(g, m.work, narrower)
                narrower.parent, run.depth = run.depth, depth
            elif status == FOUND:
                run.groups += 1
                if run.on_group != COUNT:
                    _put_out(g, run, m.output)
                    if run.on_group == REPORT or 2 * run.filled > len(m.output):
                        return FOUND
    return PAUSED
