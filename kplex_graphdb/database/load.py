"""Loading a graph. Only what the database lacks is created, so a second load finishes the first."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb import progress
from kplex_graphdb.database.link import Link, Transaction
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.packed import Nodes, pull_edges, pull_nodes
from kplex_graphdb.database.statements import checked_name, quote
from kplex_graphdb.errors import GraphChangedError, InputError
from kplex_graphdb.graph import Graph

_PER_TRANSACTION = 2_500


class Added(NamedTuple):
    nodes: int
    relationships: int


def load(link: Link, graph: Graph, label: str, relationship_type: str, key: str) -> Added:
    projection = Projection((checked_name(label, "label"),), (checked_name(relationship_type, "type"),), key)
    names = graph._names.tolist()
    if any(isinstance(name, int) and not -(2**63) <= name < 2**63 for name in names):
        names = [str(name) for name in names]  # Neo4j's integers have 64 bits
    names, id_of, present = link.read(lambda tx: _present(tx, projection, names))

    new = [name for name in names if name not in id_of]
    create = f"UNWIND $batch AS name CREATE (a:{quote(label)} {{{quote(key)}: name}}) RETURN collect(id(a))"
    for at in range(0, len(new), _PER_TRANSACTION):
        batch = new[at : at + _PER_TRANSACTION]
        id_of.update(zip(batch, _create(link, create, batch), strict=True))
        progress.listener().step("load nodes", at + len(batch), len(new))

    ends = graph._ends()
    pairs = np.array([id_of[name] for name in names], np.int64)[ends[~np.isin(_packed(ends), present)]]
    create = (
        "UNWIND range(0, size($batch) - 1, 2) AS i MATCH (a) WHERE id(a) = $batch[i] "
        f"MATCH (b) WHERE id(b) = $batch[i + 1] CREATE (a)-[r:{quote(relationship_type)}]->(b) RETURN count(r)"
    )
    for at in range(0, len(pairs), _PER_TRANSACTION):
        part = pairs[at : at + _PER_TRANSACTION]
        if _create(link, create, part.reshape(-1).tolist()) != len(part):
            raise GraphChangedError("The graph changed: nodes were deleted during the load. Run it again.")
        progress.listener().step("load edges", at + len(part), len(pairs))
    return Added(len(new), len(pairs))


def _create(link: Link, text: str, batch: list[Any]) -> Any:
    return link.write(lambda tx: tx.run(text, batch=batch).single(strict=True)[0])


def _packed(ends: NDArray[Any]) -> NDArray[np.int64]:
    """An edge as one number, whatever its direction."""
    return ends.min(axis=1).astype(np.int64) << 32 | ends.max(axis=1)


def _typed_alike(names: list[Any], nodes: Nodes, projection: Projection) -> list[Any]:
    """A key must be all text or all numbers, also after a second file is loaded."""
    label, kinds = projection.node_labels[0], set(map(type, nodes.keys))
    if keyless := nodes.keys.count(None):
        progress.listener().note(
            f"{keyless:,} {label} nodes have no {projection.key!r}, so no name can match them. Is --key right?"
        )
    if names and isinstance(names[0], str) and int in kinds and str not in kinds:
        raise InputError(
            f"The {projection.key!r} of the {label} nodes is a number, and the file's names are text. "
            "Mend the names that are not plain integers, or load under another --label or --key."
        )
    return [str(name) for name in names] if str in kinds and int not in kinds else names


def _present(
    tx: Transaction, projection: Projection, names: list[Any]
) -> tuple[list[Any], dict[Any, int], NDArray[np.int64]]:
    """The names as they will be stored, the ids of those that have a node already, and the edges among those."""
    nodes = pull_nodes(tx, projection)
    names = _typed_alike(names, nodes, projection)
    place_of = {name: place for place, name in enumerate(names)}
    places = np.full(len(nodes.ids), -1, np.int64)
    id_of: dict[Any, int] = {}
    for i, (value, node) in enumerate(zip(nodes.keys, nodes.ids, strict=True)):
        if type(value) in (str, int, float) and value in place_of:
            if id_of.setdefault(value, node) != node:
                raise InputError(
                    f"Two {projection.node_labels[0]} nodes have {projection.key!r} = {value!r}, among them "
                    f"{nodes.element_ids[i]}. Merge them, or load under another --label or --key."
                )
            places[i] = place_of[value]
    ends = places[pull_edges(tx, projection, nodes)]
    return names, id_of, _packed(ends[(ends >= 0).all(axis=1)])
