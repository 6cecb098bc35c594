"""The heuristic for one seed's subproblem: peel it as KPHeuris does, then run a short tabu search."""

from collections.abc import Callable

from kplex_graphdb.compiler.jit import inline, named
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, peaks
from kplex_graphdb.search.engine.workspace import DONE, Context, Workspace, pop, report
from kplex_graphdb.search.heuristics.random_numbers import random_below

_TENURE = 3  # the least number of moves for which a vertex that left stays out


@inline
def _any_of(context: Context, ties: Bits) -> int:
    skip = random_below(context, len(ties))
    for v in ties:
        if skip == 0:
            return v
        skip -= 1
    return -1


def make_tabu_search(
    module: str,
    is_group: Callable[[int, Bits, Counts], bool],
    worst_members: Callable[[Workspace, int, Bits, Counts, Bits], Bits],
    best_outsiders: Callable[[Workspace, int, Bits, Counts, Bits], Bits],
) -> Callable[[Workspace, Context], int]:
    """Make the `tabu_search` function for the model in `module`.

    The three callbacks get k, the current set H and `missing(g, H)`. `worst_members` and `best_outsiders` also get the
    vertices that may move, and return those tied as the best to remove or to add.
    """

    def tabu_search(g: Workspace, context: Context) -> int:
        """Peel the subproblem to best + 1 vertices, then swap vertices in and out until the set is a group."""
        if g.top == g.bottom:
            return DONE
        S, C, _ = pop(g, context)
        H, status, moves = S | C, DONE, 0
        absent, frozen = missing(g, H), missing(g, nothing(S))
        while len(H) > context.best + 1 and H - S:
            v = first(peaks(absent, H - S))
            H -= v
            absent -= non_neighbours(g, v)
        while len(H) > context.best and moves < context.effort:
            moves += 1
            frozen -= 1
            if is_group(context.k, H, absent):
                status, moves = report(g, context, H), 0
            elif H - S:
                free = (frozen <= 0) & (H - S)
                v = _any_of(context, worst_members(g, context.k, H, absent, free if free else H - S))
                H -= v
                absent -= non_neighbours(g, v)
                frozen[v] = _TENURE + random_below(context, 8)
            if not C - H or len(H) > context.best:
                break
            free = (frozen <= 0) & (C - H)
            v = _any_of(context, best_outsiders(g, context.k, H, absent, free if free else C - H))
            H += v
            absent += non_neighbours(g, v)
            frozen[v] = 1 + random_below(context, _TENURE)
            context.budget -= g.words_in_use
        return status

    return named(tabu_search, module, "tabu_search")
