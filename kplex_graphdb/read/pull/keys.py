"""From pulled columns to a graph whose nodes are named by their keys."""

import dataclasses
from array import array
from typing import Any

from numpy.typing import NDArray

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.origin import Origin
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.pull.nodes import Nodes


def names_of(projection: Projection, nodes: Nodes) -> NDArray[Any]:
    return name_array(_checked_keys(nodes, projection.key) if projection.key else nodes.element_ids)


def with_origin(graph: NamedGraph, projection: Projection, nodes: Nodes, empty_by_mistake: bool = False) -> NamedGraph:
    origin = Origin(projection, nodes.element_ids, array("q", nodes.ids), empty_by_mistake, nodes.projected)
    return dataclasses.replace(graph, captions=plain(nodes.captions) if projection.show else None, origin=origin)


def _checked_keys(nodes: Nodes, key: str) -> list[Any]:
    """The keys, if each is there, is unique, and all are text or all are numbers."""
    if set(map(type, nodes.keys)) in ({str}, {int}) and len(set(nodes.keys)) == len(nodes.keys):
        return nodes.keys
    cure = f"Use --show {key} to display it, and leave --key out or name a unique property."
    holder: dict[Any, str] = {}
    for value, node in zip(nodes.keys, nodes.element_ids, strict=True):
        if value is None:
            raise InputError(f"The node {node} has no property {key!r}, so that cannot be the key. {cure}")
        if type(value) not in (str, int, float) or value != value:
            raise InputError(f"The {key!r} of the node {node} is {plain(value)!r}, not text or a number. {cure}")
        if isinstance(value, str) != isinstance(nodes.keys[0], str):
            raise InputError(
                f"The key {key!r} has mixed types: {value!r} on the node {node}, "
                f"but {nodes.keys[0]!r} on {nodes.element_ids[0]}. {cure}"
            )
        if holder.setdefault(value, node) != node:
            raise InputError(f"The nodes {holder[value]} and {node} both have {key!r} = {value!r}. {cure}")
    return nodes.keys
