"""Collects the attributes in a graph file, and uses those of the nodes for `--key`, `--show` and `--node-where`."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.names import name_array, number_names
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attribute_values import AttributeValues
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.spellings import typed_names
from kplex_graphdb.support.did_you_mean import suggestion


class Attributes:
    """The node and edge attributes of one file. Only values that the options may need are stored.

    A node's `id` counts as an attribute. Attribute names are matched case-insensitively.
    """

    def __init__(
        self, messages: Messages, options: ReadOptions, default_key: str | None = None, is_typed: bool = False
    ) -> None:
        """Without --key, nodes are named by the attribute `default_key` if each has a distinct value, else by id."""
        self._messages, self._default_key = messages, default_key
        self._key, self._show = (None if name is None else str(name).casefold() for name in (options.key, options.show))
        self._values: dict[str, dict[str, str]] = {name: {} for name in (self._key, self._show, default_key) if name}
        self._known = {"id"}
        self.of_nodes = AttributeValues(options, True, is_typed)
        self.of_edges = AttributeValues(options, False, is_typed)

    def add(self, node: str, name: str, value: str, typed: Any = None) -> None:
        """Record a node's attribute. `value` is its text, and `typed` the parsed value if the format has types."""
        self._known.add(name)
        if value:
            self.of_nodes.add(node, name, value if typed is None else typed)
        if name.casefold() in self._values and value:
            self._values[name.casefold()].setdefault(node, value)

    def graph(self, nodes: Iterable[str], edges: Iterable[Sequence[str]], is_directed: bool | list[bool]) -> Multigraph:
        """Build the graph from node ids and pairs of ids, with the collected attributes attached."""
        ids, ends = number_names(edges, nodes)
        directions = is_directed if isinstance(is_directed, bool) else np.array(is_directed, bool)
        return self.named(
            Multigraph(ids, ends, directions, edge_properties=self.of_edges.numbered(len(ends))), ids.tolist()
        )

    def named(self, graph: Multigraph, ids: list[str]) -> Multigraph:
        """Return `graph` with its node names, captions and node properties set. `ids` is in node order."""
        if self._key is not None:
            names = typed_names(self._keys(self._key, ids))
        else:
            labels = self._values.get(self._default_key or "", {})
            names = _labels_or_ids(self._messages, list(map(labels.get, ids)), ids)
        if self._show is not None and self._show not in map(str.casefold, self._known):
            self._messages.note(
                f"no node has the attribute {self._show!r}. {suggestion(self._show, sorted(self._known))}"
            )
        captions = None if self._show is None else name_array(self._column(self._show, ids))
        self.of_nodes.owners = ids
        if self.of_nodes.are_wanted:
            typed_ids = typed_names(ids).tolist()
            self.of_nodes.keys = ["id"] if typed_ids == names.tolist() else []
            for node, name in zip(ids, typed_ids, strict=True):
                self.of_nodes.add(node, "id", name)
        return dataclasses.replace(graph, names=names, captions=captions, node_properties=self.of_nodes)

    def _column(self, name: str, ids: list[str]) -> list[str | None]:
        return list(ids) if name == "id" and not self._values[name] else list(map(self._values[name].get, ids))

    def _keys(self, key: str, ids: list[str]) -> list[str]:
        if key not in map(str.casefold, self._known):
            raise self._messages.error(f"no node has the attribute {key!r}. {suggestion(key, sorted(self._known))}")
        holders: dict[str, str] = {}
        for node, value in zip(ids, self._column(key, ids), strict=True):
            if value is None or holders.setdefault(value, node) != node:
                problem = (
                    f"the node {node} has no {key!r}"
                    if value is None
                    else f"the nodes {holders[value]} and {node} both have {key!r} = {value!r}"
                )
                raise self._messages.refusal(
                    "{}, so it cannot be the <key>. Use <show=key> to display it.", problem, key=key
                )
        return list(holders)


def _labels_or_ids(messages: Messages, labels: Sequence[str | None], ids: Sequence[str]) -> np.ndarray:
    """Return the labels as node names if every node has a distinct one, and otherwise the ids."""
    distinct = [label for label in dict.fromkeys(labels) if label]
    if distinct and len(distinct) < len(ids):
        messages.note("some labels are missing or repeated, so the nodes are named by their ids.")
    return typed_names(distinct if len(distinct) == len(ids) else ids)
