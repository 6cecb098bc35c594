"""Pulling a graph in packed batches.

The driver spends about 20 microseconds on a record and next to nothing on a list item, so each
record here holds thousands of nodes or edges. Reads are not a snapshot: an edge to a node that was
not seen is dropped. Numeric ids are used only within a pull.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb import progress
from kplex_graphdb.database.link import Transaction
from kplex_graphdb.database.projection import Origin, Projection
from kplex_graphdb.database.statements import any_of, not_ours, quote
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import InputError
from kplex_graphdb.graph import Graph, name_array

_NODES_PER_RECORD = 4_000
_EDGES_PER_RECORD = 60_000
_PLACE_BITS = 14  # a packed edge is its target's id, then its source's place in the batch
_MOST_COLLECTED = 100_000  # nodes whose ids the server may hold in one list
_THINNEST_RANGE = 20  # ids are tried one by one only if at least one in this many is wanted


@dataclass
class Nodes:
    """Columns with an entry for each node."""

    ids: list[int] = field(default_factory=list)
    element_ids: list[str] = field(default_factory=list)
    keys: list[Any] = field(default_factory=list)
    captions: list[Any] = field(default_factory=list)
    out_degrees: list[int] = field(default_factory=list)


def pull(tx: Transaction, projection: Projection) -> Graph:
    projection.check_against(tx)
    nodes = pull_nodes(tx, projection)
    names = name_array(checked_keys(nodes, projection.key) if projection.key else nodes.element_ids)
    graph = Graph(names, pull_edges(tx, projection, nodes))
    graph._origin = Origin(projection, nodes.element_ids)
    graph._captions = [plain(caption) for caption in nodes.captions] if projection.show else None
    return graph


def pull_nodes(tx: Transaction, projection: Projection) -> Nodes:
    progress.listener().step("pull nodes")
    labels, types = any_of(projection.node_labels), any_of(projection.relationship_types)
    scan = f"MATCH (a{labels}) WHERE {not_ours('a')}"
    count, low, high = tx.run(f"{scan} RETURN count(a), min(id(a)), max(id(a))").single(strict=True)
    if count > _MOST_COLLECTED and high - low < _THINNEST_RANGE * count:
        batches = "UNWIND range($low, $high, $step) AS i WITH range(i, i + $step - 1) AS batch"
    else:
        batches = f"{scan} WITH collect(id(a)) AS ids UNWIND range(0, size(ids) - 1, $step) AS i"
        batches += " WITH ids[i..i + $step] AS batch"
    columns = {"ids": "id(a)", "element_ids": "elementId(a)", "out_degrees": f"COUNT {{ (a)-[{types}]->() }}"}
    for column, name in (("keys", projection.key), ("captions", projection.show)):
        if name:
            columns[column] = f"a.{quote(name)}"
    lists = ", ".join(f"[a IN found | {value}] AS {column}" for column, value in columns.items())
    records = tx.run(
        f"{batches} CALL (batch) {{ UNWIND batch AS i MATCH (a) WHERE id(a) = i "
        f"WITH a WHERE {not_ours('a')} {f'AND a{labels}' if labels else ''} "
        f"RETURN collect(a) AS found }} RETURN {lists}",
        low=low,
        high=high,
        step=_NODES_PER_RECORD,
    )
    nodes = Nodes()
    for record in records:
        for column, values in zip(columns, record, strict=True):
            getattr(nodes, column).extend(values)
        progress.listener().step("pull nodes", len(nodes.ids), count)
    return nodes


def checked_keys(nodes: Nodes, key: str) -> list[Any]:
    """The keys, if each is there, is unique, and is of the same kind as the others."""
    cure = f"Use --show {key} to display it, and leave --key out or name a unique property."
    holder: dict[Any, str] = {}
    for value, node in zip(nodes.keys, nodes.element_ids, strict=True):
        if value is None:
            raise InputError(f"The node {node} has no property {key!r}, so that cannot be the key. {cure}")
        if type(value) not in (str, int, float) or value != value:
            raise InputError(f"The {key!r} of the node {node} is {plain(value)!r}, not text or a number. {cure}")
        if type(value) is not type(nodes.keys[0]):
            raise InputError(
                f"The key {key!r} has mixed types: {value!r} on the node {node}, "
                f"but {nodes.keys[0]!r} on {nodes.element_ids[0]}. {cure}"
            )
        if holder.setdefault(value, node) != node:
            raise InputError(f"The nodes {holder[value]} and {node} both have {key!r} = {value!r}. {cure}")
    return nodes.keys


def pull_edges(tx: Transaction, projection: Projection, nodes: Nodes) -> NDArray[np.uint32]:
    """The relationships among these nodes, as pairs of positions."""
    labels, types = any_of(projection.node_labels), any_of(projection.relationship_types)
    text = (
        f"UNWIND range(0, size($ids) - 1) AS place MATCH (a) WHERE id(a) = $ids[place] "
        f"MATCH (a)-[{types}]->(b) {f'WHERE b{labels}' if labels else ''} "
        f"RETURN collect(id(b) * {1 << _PLACE_BITS} + place)"
    )
    ids, degrees = np.array(nodes.ids, np.int64), np.array(nodes.out_degrees, np.int64)
    by_id, parts, done = np.argsort(ids), [np.empty((0, 2), np.uint32)], 0
    for sources in _batches(degrees):
        packed = np.array(tx.run(text, ids=ids[sources].tolist()).single(strict=True)[0], np.int64)
        targets = by_id[ids.searchsorted(packed >> _PLACE_BITS, sorter=by_id).clip(max=len(ids) - 1)]
        seen = ids[targets] == packed >> _PLACE_BITS
        parts.append(np.column_stack([sources[packed % (1 << _PLACE_BITS)], targets])[seen].astype(np.uint32))
        done += int(degrees[sources].sum())
        progress.listener().step("pull edges", done, int(degrees.sum()))
    return np.concatenate(parts)


def _batches(degrees: NDArray[np.int64]) -> Iterator[NDArray[np.intp]]:
    """The nodes that have edges, in runs whose edges fit one record."""
    sources = np.flatnonzero(degrees)
    edges, start = np.cumsum(degrees[sources]), 0
    while start < len(sources):
        end = int(edges.searchsorted(edges[start] + _EDGES_PER_RECORD))
        end = min(end, start + (1 << _PLACE_BITS))
        yield sources[start:end]
        start = end
