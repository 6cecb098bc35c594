"""The reduce-and-branch baseline (Gao, Chen, Yin, Chen and Wang, IJCAI 2018), as Matsugu and Shiokawa give it.

A branch's third set holds the vertex that has just joined S. It is empty if the last step excluded a vertex.
"""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import Bits, Counts, first, missing, non_neighbours, nothing, smallest
from kplex_graphdb.search.engine.depth_first import search_by_expanding
from kplex_graphdb.search.engine.workspace import DONE, Context, Workspace, push, report
from kplex_graphdb.search.plex.pair_rule import clashing
from kplex_graphdb.search.plex.rules import by_degree, joinable


@inline
def vertex_reduction(g: Workspace, context: Context, S: Bits, C: Bits) -> Bits:
    """Apply `by_degree` until it removes nothing more. Returns the remaining candidates."""
    while len(S) + len(C) > context.best:
        kept = by_degree(context.k, S, C, missing(g, S | C), len(S) + len(C) - context.best - 1)
        if not C - kept:
            return C
        C = kept
    return nothing(C)


@inline
def v_reduction(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts, v: int) -> Bits:
    """Assuming that v is in the group, repeatedly remove its neighbours that clash with it (see `clashing`)."""
    while True:
        clash = (clashing(g, context, S, C, in_s, v) & C) - non_neighbours(g, v)
        if not clash:
            return C
        C -= clash


@inline
def subgraph_reduction(g: Workspace, context: Context, S: Bits, C: Bits, in_s: Counts) -> Bits:
    """Remove each candidate v that is in no wanted group.

    A group with v has at most S, the neighbours of v that survive `v_reduction`, and as many non-neighbours
    (v included) as the slack of v allows.
    """
    for v in C:
        neighbours = v_reduction(g, context, S, C, in_s, v) - non_neighbours(g, v)
        if len(S) + len(neighbours) + context.k - in_s[v] <= context.best:
            C -= v
    context.budget -= len(C) * g.words_in_use >> 3
    return C


@inline
def reduce(g: Workspace, context: Context, S: Bits, C: Bits, joined: Bits) -> tuple[Bits, Bits]:
    """After an inclusion the k-, vertex- and v-reductions; after an exclusion the vertex- and subgraph-reductions."""
    in_s = missing(g, S)
    if (in_s > context.k) & S:
        return nothing(S), nothing(S)
    kept = vertex_reduction(g, context, S, joinable(g, context.k, S, C, in_s))
    if kept:
        kept = (
            v_reduction(g, context, S, kept, in_s, first(joined))
            if joined
            else subgraph_reduction(g, context, S, kept, in_s)
        )
    context.removals += len(C - kept)
    return S, kept if len(S) + len(kept) > context.best else nothing(S)


@inline
def best_connected(g: Workspace, C: Bits, among: Bits) -> Bits:
    """The vertices of `among` with the most neighbours in C."""
    in_c = missing(g, C)
    return (in_c <= smallest(in_c, among)) & among


@inline
def _expand(g: Workspace, context: Context, S: Bits, C: Bits, joined: Bits) -> int:
    S, C = reduce(g, context, S, C, joined)
    if C:
        v = first(best_connected(g, C, C))
        push(g, S, C - v, nothing(S))
        push(g, S + v, C - v, nothing(S) + v)
    if len(S) > context.best:
        return report(g, context, S)
    return DONE


bnb = search_by_expanding(__name__, "bnb", _expand)
