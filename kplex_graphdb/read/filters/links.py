"""Turning the filtered relationships into the links of a graph, by applying `--mutual` and `--min-rels`."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.filters import Filters
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.support.limits import require_room


def graph_of_relationships(
    names: Column, ends: NDArray[Any], filters: Filters, threads: int, is_directed: NDArray[np.bool_] | bool = True
) -> NamedGraph:
    if not filters.counts_relationships:
        return NamedGraph.from_ends(names, ends)
    from kplex_graphdb.sparse.multiplicity import counted_links

    require_room(len(names), len(ends))
    links = counted_links(len(names), ends, is_directed, filters.mutual, filters.min_rels or 1, threads)
    return dataclasses.replace(
        NamedGraph.from_ends(names, links.ends),
        loops=int((ends[:, 0] == ends[:, 1]).sum()),
        repeats=links.relationships - len(links.ends),
        tallies=[
            *filters.tally("mutual", "link", links.mutual, links.related),
            *filters.tally("min_rels", "link", len(links.ends), links.mutual),
        ],
    )
