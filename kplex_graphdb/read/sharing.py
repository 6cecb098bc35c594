"""Linking nodes by what they share, wherever they come from: accounts through phones, or rows through columns."""

import dataclasses
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.question import core_count
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.data.sharing import MOST_SKIPPED, SharedNode, Sharing, Via
from kplex_graphdb.support import progress

_MOST_NAMED = 20


class Shared(NamedTuple):
    """A source's shared nodes, which have a number each."""

    pairs: NDArray[np.int64]  # distinct rows of a node's position and the number of a shared node that it has
    degrees: NDArray[np.int64]
    identify: Callable[[NDArray[np.int64]], tuple[NDArray[Any], NDArray[Any]]]  # ascending numbers to nodes and labels
    captions_of: Callable[[list[Any]], list[Any]]


def link_by_sharing(names: Column, shared: Shared, via: Via, threads: int) -> NamedGraph:
    from kplex_graphdb.sparse.shared_neighbours import shared_neighbour_edges

    via = _with_skipped(via, shared)
    is_used = (shared.degrees <= via.max_degree) & (shared.degrees > 1)
    used, pairs = np.flatnonzero(is_used), shared.pairs[is_used[shared.pairs[:, 1]]]
    pairs = pairs[np.argsort(pairs[:, 0], kind="stable")]
    pairs[:, 1] = (np.cumsum(is_used) - 1)[pairs[:, 1]]
    edges = shared_neighbour_edges(pairs, (len(names), len(used)), via.min_shared, threads)
    start, held = pairs[:, 0].searchsorted(np.arange(len(names) + 1)), pairs[:, 1].astype(np.uint32)
    sharing = Sharing(via, start, held, *shared.identify(used), shared.degrees[used], shared.captions_of)
    return dataclasses.replace(NamedGraph.from_ends(names, edges), sharing=sharing)


def _with_skipped(via: Via, shared: Shared) -> Via:
    too_common, note = np.flatnonzero(shared.degrees > via.max_degree), progress.listener().note
    listed = np.sort(too_common[np.argsort(-shared.degrees[too_common], kind="stable")[:MOST_SKIPPED]])
    nodes, labels = (column.tolist() for column in shared.identify(listed))
    skipped = map(SharedNode, nodes, labels, shared.captions_of(nodes), shared.degrees[listed].tolist())
    via = via._replace(skipped=sorted(skipped, key=lambda node: -node.degree), skipped_count=len(too_common))
    for node in via.skipped[:_MOST_NAMED]:
        note(
            f"Skipped the {':'.join(node.labels)} {str(node.label)[:60]!r}: its degree is {node.degree}, "
            f"and --max-via-degree is {via.max_degree}."
        )
    if len(too_common) > _MOST_NAMED:
        note(f"Skipped {len(too_common) - _MOST_NAMED:,} more shared nodes of a lower degree.")
    return via


def link_keys(table: Incidence, rows: NDArray[np.bool_], options: ReadOptions) -> NamedGraph:
    """Link a table's keys by the values in these rows."""
    starts = np.cumsum([0, *(len(column.values) for column in table.columns)])
    pairs = np.concatenate(
        [table.pairs(column, rows) + np.array([0, start]) for column, start in zip(table.columns, starts, strict=False)]
    )

    def identify(numbers: NDArray[np.int64]) -> tuple[NDArray[Any], NDArray[Any]]:
        at = starts.searchsorted(numbers, "right") - 1
        values = [column.values[numbers[at == i] - starts[i]].astype(object) for i, column in enumerate(table.columns)]
        return np.concatenate(values), name_array((column.name,) for column in table.columns)[at]

    via = Via(table.holder, [c.name for c in table.columns], options.min_shared or 1, options.max_via_degree or 0)
    shared = Shared(pairs, np.bincount(pairs[:, 1], minlength=starts[-1]), identify, captions_of=list)
    return link_by_sharing(table.keys, shared, via, core_count())
