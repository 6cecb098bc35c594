"""The colouring bound, made tighter by unit propagation as in the solver MoMC (Li, Jiang and Manyà, 2017).

A colour is a set without edges, so a clique has one vertex of it at most. If the candidates P have r colours, no clique
in P is larger than r, and a branch that needs r + 1 more vertices needs one from outside P. Only those are branched on.

P can grow without raising that bound. Suppose that no clique has a vertex of a new colour F together with one of each
of some other colours: a *conflict*. Then every clique leaves out one of the conflict's colours, which pays for F. To
let later conflicts use the same colours, each conflict may *excuse* one of its colours from having a vertex; the papers
call that a relaxation variable. By induction over the conflicts, every clique K in P can choose its excuses so that it
has or excuses |K| + conflicts colours. There are only r + conflicts colours, so |K| <= r.
"""

from typing import Any

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import (
    Bits,
    Counts,
    colour_sizes,
    first,
    missing,
    nothing,
    read,
    stored,
    write,
    write_colour,
)
from kplex_graphdb.search.engine.workspace import Context, Workspace

Rows = Any  # for each vertex, the set of those that cannot be in a clique with it, and itself

# `g.sets` holds three lists of sets, each as long as the subproblem can be.
_COLOURS, _CONFLICTS, _EFFECTS = 0, 1, 2


@inline
def _at(g: Workspace, which: int, index: int) -> int:
    return which * len(g.ids) + index


@inline
def independent_set(apart: Rows, free: Bits) -> Bits:
    """A greedy one, from the lowest vertex on."""
    colour = nothing(free)
    while free:
        v = first(free)
        colour += v
        free = (free & read(apart, v)) - v
    return colour


@inline
def _add_colour(g: Workspace, index: int, colour: Bits) -> None:
    write(g.sets, _at(g, _COLOURS, index), colour)
    write_colour(g, index, colour)


@inline
def _explain(g: Workspace, empty: int, steps: int, like: Bits) -> Bits:
    """The colours whose steps took the vertices or the excuses of an empty one, directly or not, and that one."""
    conflict, lost = nothing(like) + empty, read(g.sets, _at(g, _COLOURS, empty))
    for step in range(steps - 1, -1, -1):
        colour, was_excused = g.trail[step] >> 1, g.trail[step] & 1
        if read(g.sets, _at(g, _EFFECTS, step)) & (conflict if was_excused else lost):
            conflict += colour
            lost |= read(g.sets, _at(g, _COLOURS, colour))
    return conflict


@inline
def _excusing(g: Workspace, colour: int, unspent: Bits) -> int:
    """A conflict of this colour that has not yet given its excuse, or -1."""
    for index in unspent:
        if colour in read(g.sets, _at(g, _CONFLICTS, index)):
            return index
    return -1


@inline
def _propagate(g: Workspace, apart: Rows, alive: Bits, colours: Bits, conflicts: Bits, excuses: Counts) -> Bits:
    """Colours that no clique in `alive` can all have or excuse; none if unit propagation finds no such conflict.

    A colour with one option left must take it. A vertex then ends its non-neighbours, and an excuse is spent.
    """
    number, left, steps = len(colours), stored(excuses), 0
    while True:
        options = stored(colour_sizes(g, alive, number) + left)
        units, empty = (options <= 1) & colours, (options <= 0) & colours
        if not units:
            return units
        for colour in empty if empty else units:
            vertices, was_excused = read(g.sets, _at(g, _COLOURS, colour)) & alive, 0
            if vertices:
                effect = read(apart, first(vertices)) & alive
                alive -= effect
            else:
                index, was_excused = _excusing(g, colour, conflicts), 1
                if index < 0:
                    return _explain(g, colour, steps, alive)
                effect, conflicts = read(g.sets, _at(g, _CONFLICTS, index)), conflicts - index
                left -= effect
            write(g.sets, _at(g, _EFFECTS, steps), effect)
            g.trail[steps], steps = 2 * colour + was_excused, steps + 1
        colours -= units


@inline
def branching_set(g: Workspace, context: Context, apart: Rows, C: Bits, most: int) -> Bits:
    """Candidates of which every clique in C with more than `most` vertices holds one."""
    rest, colours, conflicts = C, nothing(C), nothing(C)
    for index in range(most):
        colour = independent_set(apart, rest)
        _add_colour(g, index, colour)
        rest, colours = rest - colour, colours + index
        if not rest:
            return rest
    P, excuses = C - rest, missing(g, nothing(C))
    while rest:
        colour, absorbed, conflict = independent_set(apart, rest), nothing(C), nothing(C)
        for v in colour:
            found = _propagate(g, apart, P - read(apart, v), colours, conflicts, excuses)
            context.budget -= g.words_in_use
            if found:
                absorbed, conflict = absorbed + v, conflict | found
        if not absorbed:
            break
        index = len(colours)
        _add_colour(g, index, absorbed)
        write(g.sets, _at(g, _CONFLICTS, len(conflicts)), conflict + index)
        excuses += conflict + index
        P, rest, colours, conflicts = P | absorbed, rest - colour, colours + index, conflicts + len(conflicts)
    return C - P
