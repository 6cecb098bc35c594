"""Loading a graph into Neo4j. Only missing data is created, so repeating an interrupted load completes it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.arrays import packed, packed_unordered
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.properties import Property
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.errors import InputError, Message, refusal
from kplex_graphdb.read.pull.arcs import pull_arcs
from kplex_graphdb.read.pull.id_index import IdIndex
from kplex_graphdb.read.pull.nodes import pull_nodes
from kplex_graphdb.store.load_batches import LoadedNodes, create_nodes, create_relationships, set_properties
from kplex_graphdb.store.load_rows import load_rows
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import checked_name, either_way


class LoadTarget(NamedTuple):
    """The node label, relationship type and key property under which a file is loaded."""

    label: str
    relationship_type: str
    key: str


class Added(NamedTuple):
    nodes: int
    relationships: int


def load(connection: Connection, names: LoadTarget, graph: NamedGraph) -> Added:
    kind = checked_name(names.relationship_type, "type")
    nodes = _matched(connection, names.label, names.key, graph.names[:])
    create_nodes(connection, nodes, {})
    return Added(int(nodes.are_new.sum()), _load_edges(connection, nodes, nodes, graph.adjacency.ends(), kind))


def load_every_row(
    connection: Connection,
    names: LoadTarget,
    nodes: NDArray[Any],
    ends: NDArray[Any],
    of_nodes: Mapping[str, Property],
    of_rows: Mapping[str, Property],
) -> Added:
    """Load each row as a directed relationship with its properties. Existing nodes keep their properties."""
    kind, matched = checked_name(names.relationship_type, "type"), _matched(connection, names.label, names.key, nodes)
    create_nodes(connection, matched, _without_key(of_nodes, names.key, nodes))
    return Added(int(matched.are_new.sum()), load_rows(connection, matched, matched, ends, of_rows, kind))


def load_nodes(
    connection: Connection, names: LoadTarget, nodes: NDArray[Any], properties: Mapping[str, Property]
) -> int:
    """Set the properties of these nodes, and create those that are missing. Returns how many were created."""
    matched, properties = (
        _matched(connection, names.label, names.key, nodes),
        _without_key(properties, names.key, nodes),
    )
    set_properties(connection, matched, properties)
    create_nodes(connection, matched, properties)
    return int(matched.are_new.sum())


def _without_key(properties: Mapping[str, Property], key: str, nodes: NDArray[Any]) -> dict[str, Property]:
    if key in properties and properties[key].values[properties[key].codes].tolist() != nodes.tolist():
        cure = Message("<key> stores the node names in that property. Choose another <key> to keep the attribute.")
        progress.listener().note(f"The attribute {key!r} is not loaded, since " + cure)
    return {name: each for name, each in properties.items() if name != key}


def load_incidence(
    connection: Connection, names: LoadTarget, table: Incidence, of_rows: Mapping[str, Property] | None = None
) -> Added:
    """Load a `--via` table: a node for each key, a node for each shared value, and relationships between them.

    A value's label is the name of its column. Without `of_rows`, each distinct pair of key and value gets one
    relationship. With `of_rows` (the rows' properties), each row gets its own, and a new key node also gets every
    property for which no key has two different values.
    """
    kind = checked_name(names.relationship_type, "type")
    if names.label in (column.name for column in table.columns):
        raise refusal("The values of the column {} get that label already. Choose another <node_labels>.", names.label)
    # Match all nodes first, so that any error is raised before the database is changed.
    keys = _matched(connection, names.label, names.key, table.names)
    shared = [_matched(connection, column.name, "value", column.values) for column in table.columns]
    of_keys = {name: table.of_keys(each) for name, each in (of_rows or {}).items() if table.describes_keys(each)}
    create_nodes(connection, keys, of_keys)
    for nodes in shared:
        create_nodes(connection, nodes, {})
    relationships = 0
    for values, column in zip(shared, table.columns, strict=True):
        if of_rows is None:
            relationships += _load_edges(connection, keys, values, table.pairs(column), kind)
        else:
            pairs = np.column_stack([table.key_codes[column.rows], column.codes])
            properties = {name: each.of(column.rows) for name, each in of_rows.items()}
            relationships += load_rows(connection, keys, values, pairs, properties, kind)
    return Added(sum(int(nodes.are_new.sum()) for nodes in (keys, *shared)), relationships)


def _matched(connection: Connection, label: str, key: str, given: NDArray[Any]) -> LoadedNodes:
    """Match names to existing nodes. Returns the names as they will be stored, with each node's id or -1 if new."""
    projection, names = Projection(node_labels=(label,), key=key), given.tolist()
    if any(not (type(name) is float or (type(name) is int and -(2**63) <= name < 2**63)) for name in names):
        names = list(map(str, names))  # a key is all text or all numbers, and Neo4j's integers have 64 bits
    present = pull_nodes(connection, projection)
    keys = present.keys.tolist()
    names = _as_key_type(names, keys, projection)
    place_of, ids = {name: place for place, name in enumerate(names)}, np.full(len(names), -1, np.int64)
    for at, (value, node) in enumerate(zip(keys, present.ids.tolist(), strict=True)):
        if type(value) in (str, int, float) and value in place_of:
            if ids[place_of[value]] >= 0:
                twice = f"Two {label} nodes have {key!r} = {value!r}, among them {present.element_ids[[at]][0]}"
                raise refusal("{}. Merge them, or load under another <node_labels> or <key>.", twice)
            ids[place_of[value]] = node
    return LoadedNodes(projection, name_array(names), ids, ids < 0)


def _load_edges(
    connection: Connection, sources: LoadedNodes, targets: LoadedNodes, pairs: NDArray[Any], kind: str
) -> int:
    """Create a relationship for each pair of node positions that has none in either direction. Returns the count."""
    old, pattern = sources.ids[~sources.are_new], f"(a){either_way([kind])}{'>' if sources is targets else ''}(b)"
    starts, ends, *_ = pull_arcs(connection, old, pattern)
    present = np.column_stack([IdIndex(sources.ids).positions(starts), IdIndex(targets.ids).positions(ends)])
    present = present[present[:, 1] >= 0]
    pairs = pairs[~np.isin(packed(*pairs.T), packed_unordered(present) if sources is targets else packed(*present.T))]
    return create_relationships(connection, sources, targets, pairs, kind, {})


def _as_key_type(names: list[Any], keys: list[Any], projection: Projection) -> list[Any]:
    """Convert `names` to text if the existing `keys` are text, and reject text names if those keys are numbers.

    A key property must stay all text or all numbers when a second file is loaded.
    """
    label, kinds = projection.node_labels[0], set(map(type, keys))
    has_numbers = int in kinds or float in kinds
    if keyless := keys.count(None):
        problem = f"{keyless:,} {label} nodes have no {projection.key!r}, so no name can match them"
        progress.listener().note(Message("{}. Is <key> right?", problem))
    if names and isinstance(names[0], str) and has_numbers and str not in kinds:
        raise InputError(
            f"The {projection.key!r} of the {label} nodes is a number, and the file's names are text. "
            + Message("Correct the names that are not plain integers, or load under another <node_labels> or <key>.")
        )
    return [str(name) for name in names] if str in kinds and not has_numbers else names
