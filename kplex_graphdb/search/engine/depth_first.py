"""The two loops of a depth-first branch and bound, each to be filled in with a model's rules.

`module` and `name` say where the caller keeps the finished search, so that it can be cached and pickled.
"""

from collections.abc import Callable

from kplex_graphdb.compiler.jit import named
from kplex_graphdb.compiler.vector import Bits, nothing
from kplex_graphdb.search.engine.overlap import is_wanted, room_for_used, used
from kplex_graphdb.search.engine.workspace import DONE, FOUND, NARROW, PAUSED, Context, Workspace, pop, push, report

# Applies a model's rules to S and C. Returns them and the vertex to branch on; C is empty if the branch is closed.
Reduce = Callable[[Workspace, Context, Bits, Bits], tuple[Bits, Bits, int]]
# Pushes the children of the branch S, C, X. Returns FOUND if it has reported a group, and otherwise DONE.
Expand = Callable[[Workspace, Context, Bits, Bits, Bits], int]
Search = Callable[[Workspace, Context], int]


def search_by_reducing(module: str, name: str, reduce: Reduce) -> Search:
    """For a hereditary model, in which S is always a group: reduce, then take or exclude one vertex."""

    def search(g: Workspace, context: Context) -> int:
        while g.top > g.bottom:
            if context.budget <= 0:
                return PAUSED
            S, C, X = pop(g, context)
            before = len(S) + len(C)
            room = room_for_used(g, context, S, C) if context.overlap else 0
            while True:  # once, or first without the used candidates. A second call would double the code
                aside, context.set_aside = C & used(g) if room else nothing(C), room
                context.best -= room
                S, C, v = reduce(g, context, S, C - aside)
                context.best += room
                if not room or not S or (not C and len(S) + room <= context.best):
                    break
                C, room = C | aside, 0
            context.removals += before - len(S) - len(C)
            if is_wanted(g, context, S):
                push(g, S, C, X)
                return report(g, context, S)
            if not C:
                continue
            if len(S) + len(C) <= g.narrower:
                push(g, S, C, X)
                return NARROW
            push(g, S, C - v, X)
            push(g, S + v, C - v, X)
        return DONE

    return named(search, module, name)


def search_by_expanding(module: str, name: str, expand: Expand) -> Search:
    """For a search that branches in a way of its own."""

    def search(g: Workspace, context: Context) -> int:
        while g.top > g.bottom:
            if context.budget <= 0:
                return PAUSED
            S, C, X = pop(g, context)
            if len(S) + len(C) <= g.narrower:
                push(g, S, C, X)
                return NARROW
            if expand(g, context, S, C, X) == FOUND:
                return FOUND
        return DONE

    return named(search, module, name)
