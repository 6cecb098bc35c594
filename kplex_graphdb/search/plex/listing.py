"""Lists every maximal k-plex of at least q = best + 1 vertices, each once.

A branch's third set, X, holds the excluded vertices that could still extend a group, and so make it non-maximal.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, nothing, peaks, span, stored, write
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.engine.subproblem import IN_X, Scratch, build_subproblem
from kplex_graphdb.search.engine.workspace import DONE, FOUND, NARROW, PAUSED, Context, Workspace, pop, push
from kplex_graphdb.search.plex.rules import alternate, by_degree, joinable, partition
from kplex_graphdb.sparse.csr import adjacent, first_after, signed

_later_vertices = inline(build_subproblem)


def subproblem_with_earlier(graph: Csr, scratch: Scratch, context: Context, seed: int) -> int:
    """Build the seed's subproblem, and add as X the earlier vertices that could extend a group to q + 1 or more."""
    size, touched = _later_vertices(graph, scratch, context, seed), 0
    if size == 0:
        return 0
    for w in adjacent(graph, seed):
        scratch.place[w] = 1
    for i in range(size):
        u = scratch.members[i]
        if scratch.place[u] or u == seed:
            for w in span(graph.neighbours, graph.start[u], first_after(graph, u, seed - 1)):
                scratch.touched[touched] = w
                touched += scratch.shared[w] == 0
                scratch.shared[w] += 1
    # The shared neighbours needed in a group of q + 1. For a neighbour of the seed, the count includes the seed.
    if_adjacent, if_not = context.best + 3 - scratch.edge_gap, context.best + 2 - scratch.pair_gap
    for i in range(touched if if_not > 0 else seed):
        x = signed(scratch.touched[i]) if if_not > 0 else i
        if scratch.shared[x] >= (if_adjacent if scratch.place[x] else if_not):
            scratch.members[size], scratch.sets[size] = x, IN_X
            size += 1
        scratch.shared[x] = 0
    for w in adjacent(graph, seed):
        scratch.place[w] = 0
    return size


@inline
def always_addable(g: Workspace, k: int, among: Bits, X: Bits, in_all: Counts) -> Bits:
    """The vertices of X that extend every k-plex within `among`. If there is one, none of those k-plexes is maximal.

    Such a vertex misses fewer than k vertices of `among`, and so does each vertex of `among` that it misses. After it
    is added, each of them therefore misses at most k.
    """
    few = (in_all <= k - 1) & X
    return few & (missing(g, (in_all > k - 1) & among) <= 0) if few else few


@inline
def in_every_maximal(g: Workspace, C: Bits, over: Bits) -> Bits:
    """The candidates that every maximal k-plex of the branch contains.

    If neither a candidate nor any of its non-neighbours is over (misses more than k of S and C together), then adding
    the candidate to any k-plex of the branch gives a k-plex.
    """
    return (missing(g, over) <= 0) & C


@inline
def _reduce(g: Workspace, context: Context, S: Bits, C: Bits, X: Bits) -> tuple[Bits, Bits, Bits, int]:
    """Apply the rules until none changes the branch. Returns S, C, X and the vertex to branch on.

    S is empty if the branch is closed. Otherwise an empty C means that S is a maximal group.
    """
    k, none = context.k, nothing(S)
    while True:
        in_s = missing(g, S)
        if (in_s > k) & S:
            return none, none, none, -1
        fit = joinable(g, k, S, C | X, in_s)
        C, X, forced, need = C & fit, X & fit, none, context.best + 1 - len(S)
        while not forced:
            spare, in_all = len(C) - need, missing(g, S | C)
            if spare < 0 or (in_all > k + spare) & S:
                return none, none, none, -1
            kept = by_degree(k, S, C, in_all, spare)
            if C - kept:
                C = kept
                continue
            X &= in_all <= k + spare - 1  # the degree rule for q + 1, the least size of an extended group
            if always_addable(g, k, S | C, X, in_all):
                return none, none, none, -1
            over = (in_all > k) & (S | C)
            if not over:
                return S | C, none, none, -1
            if need > 0:
                left, R, admitted = partition(g, k, need, C, over & S, in_s)
                if left:
                    kept, forced = alternate(g, k, need - admitted, C, left, R, in_s)
                    if C - kept or forced:
                        C = kept
                        continue
            forced = in_every_maximal(g, C, over)
            if not forced:
                return S, C, X, first(peaks(stored(in_s + in_s + in_all), C))
        S, C = S | forced, C - forced


def list_plexes(g: Workspace, context: Context) -> int:
    while g.top > g.bottom:
        if context.budget <= 0:
            return PAUSED
        S, C, X = pop(g, context)
        S, C, X, v = _reduce(g, context, S, C, X)
        if not S:
            continue
        if not C:
            write(g.found, 0, S)
            return FOUND
        if len(S | C | X) <= g.narrower:
            push(g, S, C, X)
            return NARROW
        push(g, S, C - v, X + v)
        push(g, S + v, C - v, X)
    return DONE
