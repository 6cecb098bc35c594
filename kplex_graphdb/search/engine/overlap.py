"""The limits that earlier groups put on the next: few of their members, and one new one."""

from kplex_graphdb.search.compiler import inline
from kplex_graphdb.search.level import Level, Run
from kplex_graphdb.search.vector import Bits, nothing, read


@inline
def used(g: Level) -> Bits:
    """The members of earlier groups, the anchors aside."""
    return read(g.used, 0)


@inline
def is_wanted(g: Level, run: Run, group: Bits) -> bool:
    """Whether a group beats the best one, keeps to the quota, and has a member that is new."""
    old = len(group & used(g))
    return len(group) > run.best and old <= run.quota and len(group) - old > run.anchors


@inline
def within_quota(g: Level, run: Run, S: Bits, C: Bits) -> Bits:
    """The candidates that the quota leaves; none if it leaves no wanted group."""
    old = used(g)
    if not old:
        return C
    room = run.quota - len(S & old)
    most = len(S) + len(C - old) + min(len(C & old), room)
    if room < 0 or most <= run.best or len((S | C) - old) <= run.anchors:
        return nothing(C)
    return C if room else C - old
