"""Marks a matrix or an adjacency list as undirected if it is symmetric. These formats do not state a direction."""

import dataclasses

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions


def undirected_if_symmetric(graph: Multigraph, options: ReadOptions) -> Multigraph:
    if not options.keeps_rows:
        return graph
    values, weights = graph.edge_properties, np.zeros(len(graph.ends), np.uint32)
    if values is not None and "weight" in values.names:
        weights = values.read(["weight"])[0].codes
    forth, back = (np.column_stack([ends, weights]) for ends in (graph.ends, graph.ends[:, ::-1]))
    is_symmetric = np.array_equal(forth[np.lexsort(forth.T)], back[np.lexsort(back.T)])
    return dataclasses.replace(graph, is_directed=False, may_list_both_ends=True) if is_symmetric else graph
