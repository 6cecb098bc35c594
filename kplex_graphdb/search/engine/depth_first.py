"""Two generic loops of a depth-first branch and bound. Each is combined with a model's rules to make a search.

`module` and `name` say where the caller stores the resulting function, so that it can be cached and pickled.
"""

from collections.abc import Callable

from kplex_graphdb.compiler.jit import named
from kplex_graphdb.compiler.vector import Bits, nothing
from kplex_graphdb.search.engine.overlap import is_wanted, room_for_used, used
from kplex_graphdb.search.engine.workspace import DONE, FOUND, NARROW, PAUSED, Context, Workspace, pop, push, report

# Applies a model's rules to S and C. Returns the new S and C (empty if the branch is closed), and the branch vertex.
Reduce = Callable[[Workspace, Context, Bits, Bits], tuple[Bits, Bits, int]]
# Pushes the children of the branch S, C, X. Returns FOUND if it has reported a group, and otherwise DONE.
Expand = Callable[[Workspace, Context, Bits, Bits, Bits], int]
Search = Callable[[Workspace, Context], int]


def search_by_reducing(module: str, name: str, reduce: Reduce) -> Search:
    """Make a search that reduces a branch, then includes or excludes one vertex.

    The model must be hereditary (every subset of a group is a group), so that S is always a group.
    """

    def search(g: Workspace, context: Context) -> int:
        while g.top > g.bottom:
            if context.budget <= 0:
                return PAUSED
            S, C, X = pop(g, context)
            before = len(S) + len(C)
            room = room_for_used(g, context, S, C) if context.overlap else 0
            # With `room`, first try to close the branch without its used candidates (see `room_for_used`). If that
            # fails, reduce it with them. A loop, since a second inlined call of `reduce` would double the machine code.
            while True:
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
    """Make a search that leaves both reducing and branching to `expand`."""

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
