"""`--via` for Neo4j and for tables: linking nodes that have shared nodes in common, such as accounts with one phone."""

import dataclasses
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.data.sharing import MAX_SKIPPED, SharedNode, Sharing, Via
from kplex_graphdb.errors import Message, mention
from kplex_graphdb.read.weights import weighted
from kplex_graphdb.support import progress
from kplex_graphdb.support.limits import require_room
from kplex_graphdb.support.resources import cpu_count

_MAX_NAMED = 5


class Shared(NamedTuple):
    """The shared nodes of a database or a table, numbered from 0."""

    pairs: NDArray[np.int64]  # distinct rows of (a node's position, the number of a shared node that it has)
    degrees: NDArray[np.int64]
    identify: Callable[[NDArray[np.int64]], tuple[NDArray[Any], NDArray[Any]]]  # sorted numbers -> (ids, labels)
    captions_of: Callable[[list[Any]], list[Any]]


def link_by_sharing(names: Column, shared: Shared, via: Via, threads: int, by_count: bool) -> NamedGraph:
    from kplex_graphdb.sparse.shared_neighbours import shared_neighbour_edges

    via = _with_skipped(via, shared)
    is_used = (shared.degrees <= via.max_degree) & (shared.degrees > 1)
    used, pairs = np.flatnonzero(is_used), shared.pairs[is_used[shared.pairs[:, 1]]]
    pairs = pairs[np.argsort(pairs[:, 0], kind="stable")]
    pairs[:, 1] = (np.cumsum(is_used) - 1)[pairs[:, 1]]
    cure = _cure_for_too_many(int(shared.degrees[used].max(initial=0)))
    fits = partial(require_room, len(names), what="Even a part of the graph of shared values", cure=cure)
    edges, counts = shared_neighbour_edges(pairs, (len(names), len(used)), via.min_shared, threads, fits, by_count)
    start, held = pairs[:, 0].searchsorted(np.arange(len(names) + 1)), pairs[:, 1].astype(np.uint32)
    sharing = Sharing(via, start, held, *shared.identify(used), shared.degrees[used], shared.captions_of)
    graph = dataclasses.replace(NamedGraph.from_ends(names, edges), sharing=sharing)
    return weighted(graph, edges, counts) if by_count else graph


def _cure_for_too_many(most: int) -> Message:
    cause = f"One value or node is shared by {most:,} nodes, which alone makes {math.comb(most, 2):,} links."
    return Message("{} Lower <max_via_degree> to below that.", cause)


def _with_skipped(via: Via, shared: Shared) -> Via:
    """Record in `via` the shared nodes whose degree is over `--max-via-degree`, and warn about the most common."""
    too_common, note = np.flatnonzero(shared.degrees > via.max_degree), progress.listener().note
    listed = np.sort(too_common[np.argsort(-shared.degrees[too_common], kind="stable")[:MAX_SKIPPED]])
    nodes, labels = (column.tolist() for column in shared.identify(listed))
    skipped = map(SharedNode, nodes, labels, shared.captions_of(nodes), shared.degrees[listed].tolist())
    via = via._replace(skipped=sorted(skipped, key=lambda node: -node.degree), skipped_count=len(too_common))
    if named := [f"the {':'.join(n.labels)} {str(n.label)[:60]!r} ({n.degree:,})" for n in via.skipped[:_MAX_NAMED]]:
        more = f", and {len(too_common) - len(named):,} more" if len(too_common) > len(named) else ""
        limit = mention("max_via_degree", via.max_degree)
        note(Message("Skipped, since more nodes share them than {}: {}{}.", limit, ", ".join(named), more))
    return via


def link_keys(table: Incidence, rows: NDArray[np.bool_], options: ReadOptions) -> NamedGraph:
    """Link the keys of a table that share a value in a `--via` column. Only the rows in the mask `rows` count."""
    starts = np.cumsum([0, *(len(column.values) for column in table.columns)])
    pairs = np.concatenate(
        [table.pairs(column, rows) + np.array([0, start]) for column, start in zip(table.columns, starts, strict=False)]
    )

    def identify(numbers: NDArray[np.int64]) -> tuple[NDArray[Any], NDArray[Any]]:
        at = starts.searchsorted(numbers, "right") - 1
        values = [column.values[numbers[at == i] - starts[i]].astype(object) for i, column in enumerate(table.columns)]
        return np.concatenate(values), name_array((column.name,) for column in table.columns)[at]

    via = Via(table.key_column, [c.name for c in table.columns], options.min_shared or 1, options.max_via_degree or 0)
    shared = Shared(pairs, np.bincount(pairs[:, 1], minlength=starts[-1]), identify, captions_of=list)
    return link_by_sharing(table.names, shared, via, cpu_count(), options.weight_by_count)
