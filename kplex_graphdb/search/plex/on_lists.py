"""Growing a k-plex of fewer than 2k - 1 vertices on adjacency lists."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Vertices
from kplex_graphdb.search.engine.on_lists import CLOSED, COMPLETE, ListSearch, first_open_vertex, is_complete, is_open
from kplex_graphdb.search.engine.workspace import Context
from kplex_graphdb.sparse.csr import adjacent, signed


@inline
def _count_gains(t: ListSearch, context: Context, members: Vertices, degree: int) -> tuple[int, int, int]:
    """Give each vertex that could join a gain: how many members with fewer than `degree` neighbours it is adjacent to.

    Returns the total number of neighbours that the members lack, the member with the smallest surplus of possible
    neighbours over the number that it lacks (-1 if no member lacks any), and that surplus.
    """
    lacking, neediest, least_spare = 0, -1, len(t.role)
    for u in members:
        if t.inside[u] < degree:
            spare = t.inside[u] - degree
            for w in adjacent(t.graph, u):
                if is_open(t, context, w) and len(members) - t.inside[w] < context.k:
                    spare += 1
                    t.gain[w] += 1
                    t.by_gain[t.gain[w]] += 1
            context.budget -= len(adjacent(t.graph, u)) >> 4
            lacking += degree - t.inside[u]
            if spare < least_spare:
                neediest, least_spare = signed(u), spare
    return lacking, neediest, least_spare


def next_vertex(t: ListSearch, context: Context) -> int:
    """Return the vertex to branch on, or CLOSED or COMPLETE.

    Each member needs q - k neighbours, so branch on a neighbour of the member with the fewest to spare. The branch is
    closed if a member has fewer possible neighbours than it lacks. It is also closed if the vertices still to be added,
    even those with the highest gains, cannot supply all the neighbours that the members lack.
    """
    members = span(t.members, 0, t.counters[0].size)
    for u in members:
        if len(members) - t.inside[u] > context.k:
            return CLOSED
    if is_complete(t, context):
        return COMPLETE
    q = max(context.best, len(members)) + 1
    lacking, neediest, spare = _count_gains(t, context, members, q - context.k)
    if neediest < 0:
        return first_open_vertex(t, context)
    chosen, most = CLOSED, 0
    for w in adjacent(t.graph, neediest):
        if t.gain[w] > most:
            chosen, most = signed(w), t.gain[w]
    for gain in range(1, len(members) + 1):
        lacking -= min(t.by_gain[gain], q - len(members))
        t.by_gain[gain] = 0
    for u in members:
        if t.inside[u] < q - context.k:
            for w in adjacent(t.graph, u):
                t.gain[w] = 0
    return chosen if spare >= 0 and lacking <= 0 else CLOSED
