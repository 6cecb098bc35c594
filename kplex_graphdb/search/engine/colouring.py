"""The colouring bound, made tighter by unit propagation as in the solver MoMC (Li, Jiang and Manyà, 2017).

A colour is an independent set, so a clique has at most one vertex of each colour. If r colours cover a set P of
candidates, no clique in P has more than r vertices. A branch that needs r + 1 more vertices must then take a candidate
from outside P, so only those candidates are branched on.

P can grow without raising that bound. Suppose that no clique has a vertex of a new colour F and also a vertex of each
of some other colours. Those colours and F form a *conflict*. Every clique leaves out one of the conflict's colours,
which makes up for the extra colour F. So that later conflicts can reuse the same colours, each conflict may *excuse*
one of its colours from having a vertex (the papers' relaxation variable). A colour is *satisfied* if it has a vertex of
the clique or is excused, and a later conflict must show that its colours cannot all be satisfied.

Proof: with c conflicts, every clique K in P has a choice of excuses that satisfies |K| + c colours. By induction over
the conflicts: if K has no vertex of F, the new conflict excuses F. Otherwise that vertex satisfies F, so another of the
conflict's colours is unsatisfied, and the new conflict excuses that one. There are only r + c colours, so |K| <= r.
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

Rows = Any  # for each vertex, a set: the vertex itself, and the vertices that cannot be in a clique with it

# `g.sets` holds three lists of sets, each with one entry for every vertex that the workspace can hold.
_COLOURS, _CONFLICTS, _EFFECTS = 0, 1, 2


@inline
def _at(g: Workspace, which: int, index: int) -> int:
    return which * len(g.ids) + index


@inline
def independent_set(apart: Rows, free: Bits) -> Bits:
    """A maximal independent set within `free`, built greedily from the lowest vertex up."""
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
    """Trace the propagation backwards from the colour `empty`, which has no option left, and return the conflict.

    The conflict is that colour, and every colour whose step directly or indirectly removed its vertices or excuses.
    """
    conflict, lost = nothing(like) + empty, read(g.sets, _at(g, _COLOURS, empty))
    for step in range(steps - 1, -1, -1):
        colour, was_excused = g.trail[step] >> 1, g.trail[step] & 1
        if read(g.sets, _at(g, _EFFECTS, step)) & (conflict if was_excused else lost):
            conflict += colour
            lost |= read(g.sets, _at(g, _COLOURS, colour))
    return conflict


@inline
def _excusing(g: Workspace, colour: int, unspent: Bits) -> int:
    """The index of a conflict in `unspent` that contains this colour, and so can excuse it; or -1."""
    for index in unspent:
        if colour in read(g.sets, _at(g, _CONFLICTS, index)):
            return index
    return -1


@inline
def _propagate(g: Workspace, apart: Rows, alive: Bits, colours: Bits, conflicts: Bits, excuses: Counts) -> Bits:
    """A conflict found by unit propagation: colours that no clique in `alive` can all satisfy. Empty if none is found.

    A colour's options are its vertices in `alive` and the unspent excuses of its conflicts. A colour with one option
    left must take it. Taking a vertex removes its non-neighbours from `alive`. Taking an excuse removes that option
    from the conflict's other colours.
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
    """A subset of C such that every clique in C with more than `most` vertices contains one of its vertices."""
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
