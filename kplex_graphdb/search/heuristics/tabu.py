"""The heuristic for one seed's subproblem: peel it as KPHeuris does, then run a short tabu search."""

from collections.abc import Callable

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import DONE, Level, Run, pop, report
from kplex_graphdb.search.vector import Bits, Counts, first, missing, nothing, peaks, strangers

_TENURE = 3  # the least number of moves for which a vertex that left stays out


@inline
def _random(run: Run, below: int) -> int:
    run.random = run.random * 6364136223846793005 + 1442695040888963407
    return (((run.random >> 40) & 0xFFFFFF) * below) >> 24


@inline
def _any_of(run: Run, ties: Bits) -> int:
    skip = _random(run, len(ties))
    for v in ties:
        if skip == 0:
            return v
        skip -= 1
    return -1


def climber(
    module: str,
    is_group: Callable[[int, Bits, Counts], bool],
    worst_members: Callable[[Level, int, Bits, Counts, Bits], Bits],
    best_outsiders: Callable[[Level, int, Bits, Counts, Bits], Bits],
) -> Callable[[Level, Run], int]:
    """Make the function `climb` of a model's module. Its steps get k, a set H, and `missing(g, H)`."""

    def climb(g: Level, run: Run) -> int:
        """Peel to one more than the best size, and swap members until they are a group."""
        if g.top == g.bottom:
            return DONE
        S, C, _ = pop(g, run)
        H, status, moves = S | C, DONE, 0
        absent, frozen = missing(g, H), missing(g, nothing(S))
        while len(H) > run.best + 1 and H - S:
            v = first(peaks(absent, H - S))
            H -= v
            absent -= strangers(g, v)
        while len(H) > run.best and moves < run.effort:
            moves += 1
            frozen -= 1
            if is_group(run.k, H, absent):
                status, moves = report(g, run, H), 0
            elif H - S:
                free = (frozen <= 0) & (H - S)
                v = _any_of(run, worst_members(g, run.k, H, absent, free if free else H - S))
                H -= v
                absent -= strangers(g, v)
                frozen[v] = _TENURE + _random(run, 8)
            if not C - H or len(H) > run.best:
                break
            free = (frozen <= 0) & (C - H)
            v = _any_of(run, best_outsiders(g, run.k, H, absent, free if free else C - H))
            H += v
            absent += strangers(g, v)
            frozen[v] = 1 + _random(run, _TENURE)
            run.fuel -= g.words_in_use
        return status

    climb.__module__, climb.__qualname__ = module, "climb"  # for the cache, and for pickle
    return climb
