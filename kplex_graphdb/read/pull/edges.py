"""Pulling the relationships among the pulled nodes.

The database may change between reads, so a relationship may lead to a node that was not pulled. It is then dropped.
"""

from array import array
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.pull.arcs import Arcs, arcs_from
from kplex_graphdb.read.pull.conditions import ALWAYS, Predicate, all_hold, is_member
from kplex_graphdb.read.pull.id_index import IdIndex
from kplex_graphdb.read.pull.id_scan import arcs_by_id, count_relationships, ids_to_scan
from kplex_graphdb.read.pull.nodes import Nodes
from kplex_graphdb.read.pull.weights import checked_weights
from kplex_graphdb.read.weights import Numbers, cure_by_filter
from kplex_graphdb.support.cypher import any_of, either_way
from kplex_graphdb.support.limits import require_room

Ends = NDArray[np.uint32]


class Edges(NamedTuple):
    ends: Ends  # positions
    weights: Numbers | None  # if the projection has `weight`
    kept: int  # relationships, as in `Arcs`
    tested: int


def pull_edges(reader: Reader, projection: Projection, nodes: Nodes, names: Column) -> Edges:
    """The relationships among these nodes that pass `--rel-where`.

    In a partial pull, the counts include the relationships that lead to the rest of the projection.
    """
    index, types, weight = IdIndex(nodes.ids), projection.relationship_types, projection.weight
    if ids := ids_to_scan(reader, projection, nodes):
        before = count_relationships(reader, types)
        edges = _as_positions(arcs_by_id(reader, types, ids, weight), index, names, weight)
        if edges.tested >= min(before, count_relationships(reader, types)):  # otherwise the scan may have missed some
            return edges
        del edges
    return _as_positions(_arcs_of_nodes(reader, projection, nodes), index, names, weight)


def _as_positions(batches: Iterable[Arcs], index: IdIndex, names: Column, weight: str | None) -> Edges:
    ends, weights, kept, tested = array("I"), array("d"), 0, 0
    for arcs in batches:
        sources, targets = index.positions(arcs.sources), index.positions(arcs.targets)
        pairs = np.column_stack([sources, targets]).compress(is_inside := (sources | targets) >= 0, axis=0)
        ends.frombytes(pairs.tobytes())
        if weight is not None:
            rows, cure = np.flatnonzero(is_inside), partial(_cure, weight, int((sources != targets)[is_inside].sum()))
            weights.frombytes(checked_weights(arcs.weights, rows, weight, names, pairs, cure).tobytes())
        kept, tested = kept + arcs.kept, tested + arcs.tested
        require_room(index.count, len(ends) // 2, "The part of the graph pulled so far", held=4 * len(ends))
    pulled = None if weight is None else np.frombuffer(weights)
    return Edges(np.frombuffer(ends, np.uint32).reshape(-1, 2), pulled, kept, tested)


def _cure(name: str, pulled: int, cells: list[Any]) -> str:
    """`cells` are the bad weights among so many."""
    if cells.count(None) < pulled:
        return cure_by_filter(name, cells)
    return cure_by_filter(name, cells) + " If no link has it, note that `kplex load` needs --every-row to keep it."


def _arcs_of_nodes(reader: Reader, projection: Projection, nodes: Nodes) -> Iterator[Arcs]:
    filters, where = projection.filters, ALWAYS
    if filters.node_where or filters.rel_where:  # the tally must count only relationships within the projection
        has_label = _all_lead_to_a_label(reader, projection)
        where = all_hold("b", filters.node_where) if has_label else is_member("b", projection)
    # Checking the target's label takes a third longer, so it is worthwhile only if it saves sending many edges.
    elif projection.node_labels and reader.value("MATCH (n) RETURN count(n)") > 1.2 * len(nodes.ids):
        where = Predicate(f"b{any_of(projection.node_labels)}", {})
    pattern = f"(a){either_way(projection.relationship_types)}>(b)"
    return arcs_from(reader, nodes.ids, pattern, where, all_hold("r", filters.rel_where), weight=projection.weight)


def _all_lead_to_a_label(reader: Reader, projection: Projection) -> bool:
    """Whether one of the projection's labels is on the target of every relationship of the projection's types."""
    types = projection.relationship_types
    total = count_relationships(reader, types)
    return any(count_relationships(reader, types, target=[label]) == total for label in projection.node_labels)
