"""The limits that earlier groups put on the next group, for `top`.

A member of an earlier group is *used*, unless it is an anchor. The next group may contain at most `context.overlap`
used vertices, and must contain a new vertex: one that is neither used nor an anchor.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, nothing, read
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def used(g: Workspace) -> Bits:
    """The subproblem's used vertices."""
    return read(g.used, 0)


@inline
def is_wanted(g: Workspace, context: Context, group: Bits) -> bool:
    """Whether a group beats the best one, keeps to the overlap limit, and has a member that is new."""
    old = len(group & used(g))
    return len(group) > context.best and old <= context.overlap and len(group) - old > context.anchors


@inline
def within_overlap(g: Workspace, context: Context, S: Bits, C: Bits) -> Bits:
    """The candidates that the overlap limit still allows; empty if the limits rule out every wanted group."""
    old = used(g)
    if not old:
        return C
    room = context.overlap - len(S & old)
    most = len(S) + len(C - old) + min(len(C & old), room)
    if room < 0 or most <= context.best or len((S | C) - old) <= context.anchors:
        return nothing(C)
    return C if room else C - old


@inline
def room_for_used(g: Workspace, context: Context, S: Bits, C: Bits) -> int:
    """How many used candidates may still join S; zero if all of them may, or none.

    Call that number r. In a hereditary model, a wanted group without its used candidates is still a group, and has at
    least q - r vertices. So the branch without its used candidates may be reduced for the size q - r. No bound then
    counts more used candidates than may join.
    """
    room = context.overlap - len(S & used(g))
    return room if 0 < room < len(C & used(g)) else 0


@inline
def may_swap(g: Workspace, context: Context, C: Bits) -> bool:
    """Whether a rule may keep just one largest group, on the argument that a vertex can be swapped into any other.

    It may not if there are used candidates, since the swap could exceed the overlap limit. Nor may it while they are
    set aside, since the vertex that is swapped in could prevent one of them from joining.
    """
    return not C & used(g) and not context.set_aside
