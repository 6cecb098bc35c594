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
