"""The loop of a branch and bound for a hereditary model, in which S is always a group."""

from collections.abc import Callable

from kplex_graphdb.search.level import DONE, NARROW, PAUSED, Level, Run, pop, push, report
from kplex_graphdb.search.overlap import is_wanted
from kplex_graphdb.search.vector import Bits

# Applies a model's rules to S and C. Returns them and the vertex to branch on; C is empty if the branch is closed.
Reduce = Callable[[Level, Run, Bits, Bits], tuple[Bits, Bits, int]]


def depth_first(module: str, name: str, reduce: Reduce) -> Callable[[Level, Run], int]:
    """Make the search that stands in a model's module under this name."""

    def search(g: Level, run: Run) -> int:
        while g.top > g.bottom:
            if run.fuel <= 0:
                return PAUSED
            S, C, X = pop(g, run)
            before = len(S) + len(C)
            S, C, v = reduce(g, run, S, C)
            run.removals += before - len(S) - len(C)
            if is_wanted(g, run, S):
                push(g, S, C, X)
                return report(g, run, S)
            if not C:
                continue
            if len(S) + len(C) <= g.narrower:
                push(g, S, C, X)
                return NARROW
            push(g, S, C - v, X)
            push(g, S + v, C - v, X)
        return DONE

    search.__module__, search.__qualname__ = module, name  # for the cache, and for pickle
    return search
