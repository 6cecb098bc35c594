"""Pulling a `--via` graph, which links nodes that have shared nodes in common, such as accounts with one phone."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.sharing import Via
from kplex_graphdb.database.numeric_ids import has_id
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.pull.arcs import Arcs, pull_neighbours
from kplex_graphdb.read.pull.captions import Captions
from kplex_graphdb.read.pull.conditions import Predicate, is_member
from kplex_graphdb.read.pull.id_index import IdIndex, Ids
from kplex_graphdb.read.pull.nodes import NODES_PER_RECORD, Nodes
from kplex_graphdb.read.sharing import Shared, link_by_sharing
from kplex_graphdb.support.cypher import MEMBER_LABEL, among


def pull_via_links(
    reader: Reader, projection: Projection, nodes: Nodes, names: Column, is_partial: bool, threads: int
) -> NamedGraph:
    """Link the nodes through shared nodes. A shared node's degree counts the whole projection, even if `is_partial`."""
    arcs = pull_shared(reader, projection, nodes.ids)
    ids, numbers = np.unique(arcs.targets, return_inverse=True)
    shared = Shared(
        pairs=np.column_stack([IdIndex(nodes.ids).positions(arcs.sources), numbers]),
        degrees=shared_degrees(reader, projection, ids) if is_partial else np.bincount(numbers, minlength=len(ids)),
        identify=lambda some: _identified(reader, ids[some]),
        captions_of=Captions(reader, projection.show),
    )
    via = Via(projection.sole_label, projection.via, projection.min_shared or 1, projection.max_via_degree or 0)
    tallies = projection.filters.tally("rel_where", "relationship", arcs.kept, arcs.tested)
    graph = link_by_sharing(names, shared, via, threads, projection.weight_by_count)
    return dataclasses.replace(graph, tallies=tallies)


def pull_shared(reader: Reader, projection: Projection, ids: Ids) -> Arcs:
    """The distinct pairs of a node in `ids` and a shared node that it has."""
    return pull_neighbours(reader, projection, ids, Predicate(among("b", projection.via), {}))


def shared_degrees(reader: Reader, projection: Projection, shared: Ids) -> Ids:
    """For each id in `shared`, which must be sorted, the number of the projection's nodes that have that shared node.

    The counting is done in the client, so that a node of very high degree does not overload the server.
    """
    sources = pull_neighbours(reader, projection, shared, is_member("b", projection)).sources
    return np.bincount(shared.searchsorted(sources), minlength=len(shared))


def _identified(reader: Reader, ids: Ids) -> tuple[NDArray[Any], NDArray[Any]]:
    """The elementIds and the labels of these nodes. A node deleted in the meantime gets "(deleted)" and no labels."""
    text = (
        f"UNWIND $ids AS i OPTIONAL MATCH (b) WHERE {has_id('b', 'i')} "
        "RETURN collect(coalesce(elementId(b), '(deleted)')), collect(coalesce(labels(b), []))"
    )
    element_ids, labels, distinct = list[str](), list[tuple[str, ...]](), dict[tuple[str, ...], tuple[str, ...]]()
    for at in range(0, len(ids), NODES_PER_RECORD):
        [(some_ids, some_labels)] = reader.records(text, {"ids": ids[at : at + NODES_PER_RECORD].tolist()})
        element_ids += some_ids
        for own in map(tuple, some_labels):
            labels.append(distinct.get(own) or distinct.setdefault(own, tuple(sorted(set(own) - {MEMBER_LABEL}))))
    return name_array(element_ids), name_array(labels)
