"""Counts the relationships between each pair of nodes, and their directions, for --min-rels and --mutual."""

from typing import Any, NamedTuple

import graphblas as gb
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from kplex_graphdb.sparse.matrices import limited_to


class Links(NamedTuple):
    ends: NDArray[np.uint32]  # the pairs of nodes that passed both filters, each pair once
    relationships: int  # the number of relationships between those pairs
    related: int  # the number of pairs with any relationship
    mutual: int  # the number of pairs left after the `mutual` filter; equal to `related` if that is off


def counted_links(
    n: int, ends: NDArray[Any], is_directed: NDArray[np.bool_] | bool, mutual: bool, least: int, threads: int
) -> Links:
    """Find the pairs of nodes that have at least `least` relationships.

    With `mutual`, a pair also needs a relationship in each direction. An undirected relationship satisfies both.
    """
    with limited_to(threads):
        A = _counts(n, ends)
        # C = tril(A + A'), the relationships between each two nodes
        C = gb.select.tril(gb.binary.plus(A | A.T).new(), -1).new()
        related = C.nvals
        if mutual:
            if not np.all(is_directed):
                A = gb.binary.plus(A | _counts(n, ends[~np.asarray(is_directed)]).T).new()
            # C<A and A'> = C
            C = C.dup(mask=gb.binary.pair(A & A.T).new().S)
        sources, targets, counts = gb.select.valuege(C, least).new().to_coo()
        return Links(np.column_stack([sources, targets]).astype(np.uint32), int(counts.sum()), related, C.nvals)


def _counts(n: int, ends: NDArray[Any]) -> Matrix:
    """A(i, j) is the number of relationships from i to j."""
    return Matrix.from_coo(*ends.T, np.ones(len(ends), np.int64), nrows=n, ncols=n, dup_op=gb.binary.plus)
