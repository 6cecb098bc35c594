"""The subproblem of a seed, for k-clubs."""

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.engine.subproblem import Scratch, open_branch
from kplex_graphdb.search.engine.workspace import Context
from kplex_graphdb.sparse.bfs import spread


def build_subproblem(graph: Csr, scratch: Scratch, context: Context, seed: int) -> int:
    """A k-club whose first vertex is the seed lies within k hops of it, by way of later vertices."""
    scratch.members[0] = seed
    size = spread(graph, scratch.members, 1, scratch.place, context.k, seed)
    context.budget -= size >> 2
    return open_branch(scratch, context, size) if size > context.best else 0
