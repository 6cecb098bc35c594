"""The subproblem of a seed, for cliques."""

from kplex_graphdb.compiler.jit import inline
from kplex_graphdb.data.csr import Csr
from kplex_graphdb.search.engine import subproblem
from kplex_graphdb.search.engine.subproblem import Scratch
from kplex_graphdb.search.engine.workspace import Context

_in_search_order = inline(subproblem.build_subproblem)


def build_subproblem(graph: Csr, scratch: Scratch, context: Context, seed: int) -> int:
    """The usual subproblem with its candidates reversed: greedy colouring does best with the best connected first."""
    size = _in_search_order(graph, scratch, context, seed)
    for low in range(1, (size + 1) >> 1):
        high = size - low
        scratch.members[low], scratch.members[high] = scratch.members[high], scratch.members[low]
        scratch.sets[low], scratch.sets[high] = scratch.sets[high], scratch.sets[low]
    return size
