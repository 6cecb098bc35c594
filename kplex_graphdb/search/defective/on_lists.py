"""Growing a k-defective clique of fewer than k + 2 vertices on adjacency lists."""

from kplex_graphdb.compiler.vector import span
from kplex_graphdb.search.engine.on_lists import CLOSED, COMPLETE, ListSearch, first_open_vertex, is_complete, is_open
from kplex_graphdb.search.engine.workspace import Context
from kplex_graphdb.sparse.csr import adjacent, signed


def next_vertex(t: ListSearch, context: Context) -> int:
    """Return the open vertex that is adjacent to the most members, to branch on; or CLOSED or COMPLETE.

    Each vertex still to be added uses one unit of slack for each member that it misses. So the branch is closed if even
    the vertices adjacent to the most members need more slack than is left. `slack` counts each edge at both ends.
    """
    state = t.counters[0]
    members, slack = span(t.members, 0, state.size), 2 * context.k
    for u in members:
        slack -= len(members) - 1 - t.inside[u]
    if slack < 0:
        return CLOSED
    if is_complete(t, context):
        return COMPLETE
    to_come, chosen, most = max(context.best + 1 - len(members), 1), CLOSED, 0
    for u in members:
        context.budget -= len(adjacent(t.graph, u)) >> 4
        for w in adjacent(t.graph, u):
            if is_open(t, context, w):
                t.gain[w] += 1
                t.by_gain[t.gain[w]] += 1
                if t.gain[w] > most:
                    chosen, most = signed(w), t.gain[w]
    cost = to_come * len(members)
    for gain in range(1, most + 1):
        cost -= min(t.by_gain[gain], to_come)
        t.by_gain[gain] = 0
    for u in members:
        for w in adjacent(t.graph, u):
            t.gain[w] = 0
    if 2 * cost > slack or chosen != CLOSED:
        return CLOSED if 2 * cost > slack else chosen
    # A seed with no neighbour in its group misses every other member, so there are at most k of those. If more than
    # k vertices come after the seed, one outside the group can replace it without more missing edges. That equally
    # large group belongs to a later seed, so this seed can be closed. The argument must hold for groups of any size,
    # since the seed is not searched again when the best size grows.
    if len(members) == 1 and not context.more_groups and len(t.role) - state.seed - 1 > context.k:
        return CLOSED
    return first_open_vertex(t, context)
