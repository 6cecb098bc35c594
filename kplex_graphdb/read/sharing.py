"""Linking nodes by what they share, wherever they come from: accounts through phones, or rows through columns."""

import dataclasses
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import core_count
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.support import progress

_MOST_NAMED = 20


def sharing_edges(
    pairs: NDArray[np.int64],
    nodes: int,
    degrees: NDArray[np.int64],
    limits: Projection | ReadOptions,
    describe: Callable[[int], str],
    threads: int,
) -> NDArray[np.uint32]:
    """`pairs` are distinct rows of a node and a thing that it has. `degrees` and `describe` speak of the things."""
    from kplex_graphdb.sparse.shared_neighbours import shared_neighbour_edges

    is_skipped = degrees > (limits.max_via_degree or 0)
    skipped, note = np.flatnonzero(is_skipped), progress.listener().note
    for thing in skipped[np.argsort(-degrees[skipped], kind="stable")[:_MOST_NAMED]].tolist():
        note(
            f"Skipped {describe(thing)}: its degree is {degrees[thing]}, "
            f"and --max-via-degree is {limits.max_via_degree}."
        )
    if len(skipped) > _MOST_NAMED:
        note(f"Skipped {len(skipped) - _MOST_NAMED:,} more shared nodes of a lower degree.")
    is_used = ~is_skipped & (degrees > 1)
    return shared_neighbour_edges(pairs[is_used[pairs[:, 1]]], (nodes, len(degrees)), limits.min_shared or 1, threads)


def as_graph(read: NamedGraph | Incidence, options: ReadOptions) -> NamedGraph:
    """What a reader returned, with the keys of an incidence linked."""
    if isinstance(read, NamedGraph):
        return read
    starts = np.cumsum([0, *(len(column.values) for column in read.columns)])
    pairs = np.concatenate(
        [column.pairs + np.array([0, start]) for column, start in zip(read.columns, starts, strict=False)]
    )

    def describe(thing: int) -> str:
        at = int(starts.searchsorted(thing, "right")) - 1
        return f"the {read.columns[at].name} {str(read.columns[at].values[thing - starts[at]])[:60]!r}"

    edges = sharing_edges(
        pairs, len(read.keys), np.bincount(pairs[:, 1], minlength=starts[-1]), options, describe, core_count()
    )
    return dataclasses.replace(NamedGraph.from_ends(read.keys, edges), captions=read.captions)
