"""The complement of a graph of a few thousand vertices, as a dense matrix."""

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.csr import Csr

Complement = NDArray[np.uint8]  # 1 where two different vertices are not adjacent


def complement_of(graph: Csr) -> Complement:
    absent = np.ones((graph.order, graph.order), np.uint8)
    for v, row in enumerate(absent):
        row[graph.row(v)] = row[v] = 0
    return absent
