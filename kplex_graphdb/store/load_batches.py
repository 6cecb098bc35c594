"""Creating nodes and relationships, in transactions that stay within the server's limit on memory."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.properties import Property
from kplex_graphdb.database.connection import Connection, Transaction
from kplex_graphdb.database.numeric_ids import has_id, id_of
from kplex_graphdb.errors import GraphChangedError
from kplex_graphdb.read.pull.id_index import Ids
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import any_of, quote

PER_TRANSACTION = 2_500
_CHANGED = "The graph changed: nodes were deleted or renamed during the load. Run it again."
_CHARACTERS_PER_ITEM = 200  # text of this length needs about as much transaction memory as a node or relationship


class LoadedNodes(NamedTuple):
    """The nodes of one label that a file names, in the file's order."""

    projection: Projection  # their label and their key
    keys: NDArray[Any]
    ids: Ids
    are_new: NDArray[np.bool_]


def create_nodes(connection: Connection, nodes: LoadedNodes, properties: Mapping[str, Property]) -> None:
    """Create the nodes that are new, and store their ids in `nodes.ids`."""
    text = (
        f"UNWIND range(0, size($names) - 1) AS i CREATE (a{any_of(nodes.projection.node_labels)}) "
        f"{'SET a = $properties[i] ' * bool(properties)}SET a.{quote(str(nodes.projection.key))} = $names[i] "
        f"RETURN collect({id_of('a')})"
    )
    new = np.flatnonzero(nodes.are_new)
    for some, maps in _batches(len(new), {name: each.of(new) for name, each in properties.items()}, "load nodes"):
        names = nodes.keys[new[some]].tolist()
        nodes.ids[new[some]] = connection.write(partial(_single, text=text, names=names, properties=maps))


def set_properties(connection: Connection, nodes: LoadedNodes, properties: Mapping[str, Property]) -> None:
    """Set the properties of the nodes that are not new. A missing value leaves the property as it is."""
    text = (
        f"UNWIND range(0, size($a) - 1) AS i MATCH (a) WHERE {has_id('a', '$a[i]')} "
        f"WITH i, a SKIP 0 WHERE {_is_still('a', nodes)} SET a += $properties[i] RETURN count(a)"
    )

    def update(tx: Transaction, a: Ids, maps: list[dict[str, Any]]) -> None:
        filled = [{name: value for name, value in each.items() if value is not None} for each in maps]
        if _single(tx, text, a=nodes.ids[a].tolist(), aKeys=nodes.keys[a].tolist(), properties=filled) != len(a):
            raise GraphChangedError(_CHANGED)

    old = np.flatnonzero(~nodes.are_new & bool(properties))
    for some, maps in _batches(len(old), {name: each.of(old) for name, each in properties.items()}, "load nodes"):
        connection.write(partial(update, a=old[some], maps=maps))


def create_relationships(
    connection: Connection,
    sources: LoadedNodes,
    targets: LoadedNodes,
    pairs: NDArray[Any],
    kind: str,
    properties: Mapping[str, Property],
) -> int:
    """Create one relationship for each pair of positions in `sources` and `targets`. Returns the count."""
    # Neo4j reuses the ids of deleted nodes, so check that each end still has its label and its key.
    text = (  # SKIP 0 forces the planner to look the nodes up by id
        f"UNWIND range(0, size($a) - 1) AS i MATCH (a) WHERE {has_id('a', '$a[i]')} "
        f"MATCH (b) WHERE {has_id('b', '$b[i]')} "
        f"WITH i, a, b SKIP 0 WHERE {_is_still('a', sources)} AND {_is_still('b', targets)} "
        f"CREATE (a)-[r{any_of([kind])}]->(b) {'SET r = $properties[i] ' * bool(properties)}RETURN count(r)"
    )

    def create(tx: Transaction, a: Ids, b: Ids, maps: list[dict[str, Any]]) -> None:
        ids = {"a": sources.ids[a].tolist(), "b": targets.ids[b].tolist()}
        keys = {"aKeys": sources.keys[a].tolist(), "bKeys": targets.keys[b].tolist()}
        if _single(tx, text, **ids, **keys, properties=maps) != len(a):
            raise GraphChangedError(_CHANGED)

    for some, maps in _batches(len(pairs), properties, "load edges"):
        connection.write(partial(create, a=pairs[some, 0], b=pairs[some, 1], maps=maps))
    return len(pairs)


def batch_size(properties: Mapping[str, Property]) -> int:
    """How many rows fit in one transaction, if all are as large as the largest."""
    return max(int(PER_TRANSACTION / np.max(_weights(properties), initial=1)), 1)


def _weights(properties: Mapping[str, Property]) -> Any:
    """Each row's estimated transaction memory, relative to a row without properties. Just 1 if there are none."""

    def weights(values: NDArray[Any]) -> NDArray[np.float64]:
        return 0.25 + np.array([len(v) if isinstance(v, str) else 0 for v in values.tolist()]) / _CHARACTERS_PER_ITEM

    return 1 + sum(weights(each.values)[each.codes] for each in properties.values())


def _batches(rows: int, properties: Mapping[str, Property], step: str) -> Iterator[tuple[slice, list[dict[str, Any]]]]:
    """Split the rows into batches that fit in a transaction. Yields each batch's slice and its rows' properties."""
    so_far, start = np.cumsum(np.broadcast_to(_weights(properties), rows)), 0
    while start < rows:
        some = slice(start, start := int(so_far.searchsorted(so_far[start] + PER_TRANSACTION)))
        columns = (each.values[each.codes[some]].tolist() for each in properties.values())
        yield some, [dict(zip(properties, row, strict=True)) for row in zip(*columns, strict=True)]
        progress.listener().step(step, start, rows)


def _is_still(end: str, nodes: LoadedNodes) -> str:
    return f"{end}{any_of(nodes.projection.node_labels)} AND {end}.{quote(str(nodes.projection.key))} = ${end}Keys[i]"


def _single(tx: Transaction, text: str, **parameters: Any) -> Any:
    return tx.run(text, parameters).single(strict=True)[0]
