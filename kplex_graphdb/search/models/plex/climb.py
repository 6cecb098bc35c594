"""The heuristic for one seed's subproblem: KPHeuris, then a short tabu search."""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import DONE, Level, Run, pop, report
from kplex_graphdb.search.vector import (
    Bits,
    Counts,
    first,
    missing,
    nothing,
    peaks,
    smallest,
    stored,
    strangers,
)

_TENURE = 3  # the least number of moves for which a moved vertex stays put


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


@inline
def _worst_member(g: Level, run: Run, H: Bits, absent: Counts, movable: Bits) -> int:
    """The member whose leaving lowers the excess the most."""
    blame = stored(missing(g, (absent > run.k) & H) + (absent - run.k))
    return _any_of(run, peaks(blame, movable))


@inline
def _best_outsider(g: Level, run: Run, H: Bits, absent: Counts, movable: Bits) -> int:
    """The outsider whose joining raises the excess the least."""
    cost = stored(missing(g, (absent > run.k - 1) & H) + (absent - (run.k - 1)))
    return _any_of(run, (cost <= smallest(cost, movable)) & movable)


def climb(g: Level, run: Run) -> int:
    """Peel the subproblem to one more than the best size, and swap members until it is a k-plex.

    The excess of a set is how many more vertices its members miss than they may, in all.
    """
    if g.top == g.bottom:
        return DONE
    S, C, _ = pop(g, run)
    H, status = S | C, DONE
    absent, frozen = missing(g, H), missing(g, nothing(S))
    while len(H) > run.best + 1 and H - S:
        v = first(peaks(absent, H - S))
        H -= v
        absent -= strangers(g, v)
    moves = 0
    while len(H) > run.best and moves < run.effort:
        moves += 1
        frozen -= 1
        if not (absent > run.k) & H:
            status, moves = report(g, run, H), 0
        else:
            free = (frozen <= 0) & (H - S)
            if not H - S:
                break
            v = _worst_member(g, run, H, absent, free if free else H - S)
            H -= v
            absent -= strangers(g, v)
            frozen[v] = _TENURE + _random(run, 8)
        free = (frozen <= 0) & (C - H)
        if not C - H:
            break
        v = _best_outsider(g, run, H, absent, free if free else C - H)
        H += v
        absent += strangers(g, v)
        frozen[v] = 1 + _random(run, _TENURE)
        run.fuel -= g.words_in_use
    return status
