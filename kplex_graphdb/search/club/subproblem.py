"""The subproblem of a seed, for k-clubs."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.compiler.vector import span
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.engine.subproblem import Scratch, open_branch
from kplex_graphdb.search.engine.workspace import Context
from kplex_graphdb.sparse.bfs import spread

_LONGEST_SCAN = 64


def build_subproblem(graph: Csr, scratch: Scratch, context: Context, seed: int) -> int:
    """Put the seed's subproblem into `scratch`. Returns its size, or zero if it holds no wanted club.

    A k-club whose first vertex is the seed lies within k hops of it, along paths through later vertices only.
    """
    scratch.members[0] = seed
    size = spread(graph, scratch.members, 1, scratch.place, context.k, seed)
    context.budget -= size >> 2
    if size <= context.best:
        return 0
    _put_in_order(scratch, seed, size)
    return open_branch(scratch, context, size)


@inline
def _put_in_order(scratch: Scratch, seed: int, size: int) -> None:
    """Sort the subproblem by vertex number, which puts the vertices that reach the fewest first.

    A greedy colouring does best in that order. The sort scans all later vertices, so a far larger graph skips it.
    """
    if len(scratch.role) - seed > _LONGEST_SCAN * size:
        return
    for v in span(scratch.members, 0, size):
        scratch.place[v] = 1
    size = 0
    for v in range(seed, len(scratch.role)):
        scratch.members[size] = v
        size, scratch.place[v] = size + scratch.place[v], 0
