"""Decides when to search for cliques in colour order instead of degeneracy order."""

from kplex_graphdb.data.csr import Csr, Int32Array
from kplex_graphdb.sparse.colouring import MAX_VERTICES, independent_set_colouring

_MAX_COLOURS = 1.35  # colours per member of the best clique. With more, the degeneracy order does better


def tight_colouring(graph: Csr, best: int) -> Int32Array | None:
    """A colouring with hardly more colours than the best clique has members, if one is found."""
    if graph.order > MAX_VERTICES:
        return None
    colours = independent_set_colouring(graph)
    return colours if colours.max() < _MAX_COLOURS * best else None
