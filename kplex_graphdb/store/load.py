"""Loading a graph. Only what the database lacks is created, so a second load finishes the first."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection, Transaction
from kplex_graphdb.errors import GraphChangedError, InputError
from kplex_graphdb.read.pull.edges import pull_arcs
from kplex_graphdb.read.pull.nodes import Ids, Nodes, pull_nodes
from kplex_graphdb.support import progress
from kplex_graphdb.support.cypher import any_of, checked_name, either_way, quote

_PER_TRANSACTION = 2_500


class Added(NamedTuple):
    nodes: int
    relationships: int


class _Nodes(NamedTuple):
    """The nodes of one label that a file names, in the file's order."""

    projection: Projection  # their label and their key
    keys: NDArray[Any]
    ids: Ids
    are_new: NDArray[np.bool_]


def load(connection: Connection, graph: NamedGraph, label: str, relationship_type: str, key: str) -> Added:
    checked_name(relationship_type, "type")
    nodes = _load_nodes(connection, _matched(connection, label, key, graph.names))
    return Added(
        int(nodes.are_new.sum()), _load_edges(connection, nodes, nodes, graph.adjacency.ends(), relationship_type)
    )


def load_incidence(connection: Connection, table: Incidence, label: str, relationship_type: str, key: str) -> Added:
    """Each value becomes a node with its column for a label, and each key gets a relationship to its values."""
    checked_name(relationship_type, "type")
    if label in (column.name for column in table.columns):
        raise InputError(f"The values of the column {label} get that label, so --label needs another.")
    # All are matched first, so that a refusal comes before any change.
    matched = [
        _matched(connection, label, key, table.keys),
        *(_matched(connection, c.name, "value", c.values) for c in table.columns),
    ]
    holders, *shared = (_load_nodes(connection, nodes) for nodes in matched)
    relationships = sum(
        _load_edges(connection, holders, values, column.pairs, relationship_type)
        for values, column in zip(shared, table.columns, strict=True)
    )
    return Added(sum(int(nodes.are_new.sum()) for nodes in matched), relationships)


def _matched(connection: Connection, label: str, key: str, given: NDArray[Any]) -> _Nodes:
    """The names as they will be stored, with the ids of those that have a node already."""
    projection, names = Projection((label,), key=key), given.tolist()
    if any(not (type(name) is float or (type(name) is int and -(2**63) <= name < 2**63)) for name in names):
        names = list(map(str, names))  # a key is all text or all numbers, and Neo4j's integers have 64 bits
    present = pull_nodes(connection, projection)
    names = _typed_alike(names, present, projection)
    place_of, ids = {name: place for place, name in enumerate(names)}, np.full(len(names), -1, np.int64)
    for value, node, element_id in zip(present.keys, present.ids, present.element_ids, strict=True):
        if type(value) in (str, int, float) and value in place_of:
            if ids[place_of[value]] >= 0:
                raise InputError(
                    f"Two {label} nodes have {key!r} = {value!r}, among them {element_id}. "
                    "Merge them, or load under another --label or --key."
                )
            ids[place_of[value]] = node
    return _Nodes(projection, name_array(names), ids, ids < 0)


def _load_nodes(connection: Connection, nodes: _Nodes) -> _Nodes:
    """Create the new ones, and fill in their ids."""
    node = f"(a{any_of(nodes.projection.node_labels)} {{{quote(str(nodes.projection.key))}: name}})"
    text, new = f"UNWIND $names AS name CREATE {node} RETURN collect(id(a))", np.flatnonzero(nodes.are_new)
    for at in range(0, len(new), _PER_TRANSACTION):
        some = new[at : at + _PER_TRANSACTION]
        nodes.ids[some] = connection.write(partial(_single, text=text, names=nodes.keys[some].tolist()))
        progress.listener().step("load nodes", at + len(some), len(new))
    return nodes


def _load_edges(connection: Connection, sources: _Nodes, targets: _Nodes, pairs: NDArray[Any], kind: str) -> int:
    """Create a relationship for each pair of positions that has none in either direction. Returns how many."""
    old, pattern = sources.ids[~sources.are_new], f"(a){either_way([kind])}{'>' if sources is targets else ''}(b)"
    starts, ends = pull_arcs(connection, old, pattern)
    present = np.column_stack(
        [Nodes(sources.ids.tolist()).positions(starts), Nodes(targets.ids.tolist()).positions(ends)]
    )
    present = present[present[:, 1] >= 0]
    pairs = pairs[~np.isin(_packed(pairs), _packed(np.sort(present, axis=1) if sources is targets else present))]
    # Neo4j gives a deleted node's id to a new one, so each end must still have its label and its key.
    text = (  # SKIP 0 keeps the planner to the look-up by id
        "UNWIND range(0, size($a) - 1) AS i MATCH (a) WHERE id(a) = $a[i] MATCH (b) WHERE id(b) = $b[i] "
        f"WITH i, a, b SKIP 0 WHERE {_is_still('a', sources)} AND {_is_still('b', targets)} "
        f"CREATE (a)-[r{any_of([kind])}]->(b) RETURN count(r)"
    )

    def create(tx: Transaction, a: Ids, b: Ids) -> None:
        ids = {"a": sources.ids[a].tolist(), "b": targets.ids[b].tolist()}
        if _single(tx, text, **ids, aKeys=sources.keys[a].tolist(), bKeys=targets.keys[b].tolist()) != len(a):
            raise GraphChangedError("The graph changed: nodes were deleted or renamed during the load. Run it again.")

    for at in range(0, len(pairs), _PER_TRANSACTION):
        some = pairs[at : at + _PER_TRANSACTION]
        connection.write(partial(create, a=some[:, 0], b=some[:, 1]))
        progress.listener().step("load edges", at + len(some), len(pairs))
    return len(pairs)


def _is_still(end: str, nodes: _Nodes) -> str:
    return f"{end}{any_of(nodes.projection.node_labels)} AND {end}.{quote(str(nodes.projection.key))} = ${end}Keys[i]"


def _single(tx: Transaction, text: str, **parameters: Any) -> Any:
    return tx.run(text, parameters).single(strict=True)[0]


def _packed(pairs: NDArray[Any]) -> NDArray[np.int64]:
    return pairs[:, 0].astype(np.int64) << 32 | pairs[:, 1]


def _typed_alike(names: list[Any], nodes: Nodes, projection: Projection) -> list[Any]:
    """A key must be all text or all numbers, also after a second file is loaded."""
    label, kinds = projection.node_labels[0], set(map(type, nodes.keys))
    has_numbers = int in kinds or float in kinds
    if keyless := nodes.keys.count(None):
        progress.listener().note(
            f"{keyless:,} {label} nodes have no {projection.key!r}, so no name can match them. Is --key right?"
        )
    if names and isinstance(names[0], str) and has_numbers and str not in kinds:
        raise InputError(
            f"The {projection.key!r} of the {label} nodes is a number, and the file's names are text. "
            "Mend the names that are not plain integers, or load under another --label or --key."
        )
    return [str(name) for name in names] if str in kinds and not has_numbers else names
