"""The limits that earlier groups put on the next: few of their members, and one new one."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, nothing, read
from kplex_graphdb.search.engine.workspace import Context, Workspace


@inline
def used(g: Workspace) -> Bits:
    """The members of earlier groups, the anchors aside."""
    return read(g.used, 0)


@inline
def is_wanted(g: Workspace, context: Context, group: Bits) -> bool:
    """Whether a group beats the best one, keeps to the overlap limit, and has a member that is new."""
    old = len(group & used(g))
    return len(group) > context.best and old <= context.overlap and len(group) - old > context.anchors


@inline
def within_overlap(g: Workspace, context: Context, S: Bits, C: Bits) -> Bits:
    """The candidates that the overlap limit leaves; none if it leaves no wanted group."""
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
    """How many used candidates can join, if that is not all of them; and otherwise zero.

    Without them a wanted group is still a group, and smaller by that many at most. So the branch without its used
    candidates may be reduced for that smaller size, and no bound then counts more of them than can join.
    """
    room = context.overlap - len(S & used(g))
    return room if 0 < room < len(C & used(g)) else 0


@inline
def may_swap(g: Workspace, context: Context, C: Bits) -> bool:
    """Whether a rule may keep just one largest group. A swap could break the limit, or shut out a used vertex."""
    return not C & used(g) and not context.set_aside
