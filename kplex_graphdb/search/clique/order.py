"""Decides when to search for cliques in colour order instead of degeneracy order."""

from kplex_graphdb.data.csr import Csr
from kplex_graphdb.sparse.colouring import MOST_VERTICES, largest_first_colouring
from kplex_graphdb.sparse.csr import Numbers

_MOST_COLOURS = 1.35  # colours per member of the best clique. With more, the degeneracy order does better


def close_colouring(graph: Csr, best: int) -> Numbers | None:
    """A colouring with hardly more colours than the best clique has members, if one is found."""
    if graph.order > MOST_VERTICES:
        return None
    colours = largest_first_colouring(graph)
    return colours if colours.max() < _MOST_COLOURS * best else None
