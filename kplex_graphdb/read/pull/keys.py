"""Naming pulled nodes by their `--key` property or elementId, and recording where the graph came from."""

import dataclasses
from typing import Any

import numpy as np

from kplex_graphdb.data.columns import Column
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.origin import Origin
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.values import plain
from kplex_graphdb.errors import Message, refusal
from kplex_graphdb.read.pull.nodes import Nodes


def names_of(projection: Projection, nodes: Nodes) -> Column:
    if projection.key and not nodes.has_valid_keys:
        _check_keys(nodes.keys.tolist(), nodes.element_ids.tolist(), projection.key)
    return nodes.keys if projection.key else nodes.element_ids


def with_origin(
    graph: NamedGraph, projection: Projection, nodes: Nodes, empty_with_unknown_names: bool = False
) -> NamedGraph:
    origin = Origin(projection, nodes.element_ids, nodes.ids, empty_with_unknown_names, nodes.projected)
    captions = nodes.captions
    if isinstance(captions, np.ndarray) and captions.dtype == object:
        captions = name_array(map(plain, captions))
    return dataclasses.replace(graph, captions=captions if projection.show else None, origin=origin)


def _check_keys(keys: list[Any], element_ids: list[str], key: str) -> None:
    """Raise unless every node has a key, the keys are unique, and they are all text or all numbers."""
    cure = Message("<show=key> to display it, and leave <key> out or name a unique property.", key=key)
    holder: dict[Any, str] = {}
    for value, node in zip(keys, element_ids, strict=True):
        if value is None and all(other is None for other in keys):
            raise refusal("No node of this graph has the property {!r}. Check <key> and <node_labels>.", key)
        if value is None:
            other_cure = Message("Use <node_labels> to search only the nodes that have it")
            problem = f"The node {node} has no property {key!r}, so that cannot be the key"
            raise refusal("{}. {}. Or use {}", problem, other_cure, cure)
        if type(value) not in (str, int, float) or value != value:
            problem = f"The {key!r} of the node {node} is {plain(value)!r}, not text or a number"
        elif isinstance(value, str) != isinstance(keys[0], str):
            mixed = f"{value!r} on the node {node}, but {keys[0]!r} on {element_ids[0]}"
            problem = f"The key {key!r} has mixed types: {mixed}"
        elif holder.setdefault(value, node) != node:
            problem = f"The nodes {holder[value]} and {node} both have {key!r} = {value!r}"
        else:
            continue
        raise refusal("{}. Use {}", problem, cure)
