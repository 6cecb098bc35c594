"""The attributes of nodes, in the formats that have them. `--key` and `--show` each name one."""

import dataclasses
from collections.abc import Iterable, Sequence

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.names import number_names
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.names import labels_or_ids, typed_names
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.support.did_you_mean import suggestion


class Attributes:
    """Keeps only the values that may be needed. Each node's `id` is an attribute too, and case does not count."""

    def __init__(self, messages: Messages, options: ReadOptions, default_key: str | None = None) -> None:
        """Without --key, `default_key` names the nodes if it tells all of them apart, and else their ids do."""
        self._messages, self._default_key = messages, default_key
        self._key, self._show = (None if name is None else str(name).casefold() for name in (options.key, options.show))
        self._values: dict[str, dict[str, str]] = {name: {} for name in (self._key, self._show, default_key) if name}
        self._known = {"id"}

    def add(self, node: str, name: str, value: str) -> None:
        self._known.add(name)
        if name.casefold() in self._values and value:
            self._values[name.casefold()].setdefault(node, value)

    def graph(self, nodes: Iterable[str], edges: Iterable[Sequence[str]]) -> NamedGraph:
        """The graph on these ids."""
        ids, ends = number_names(edges, nodes)
        return self.named(NamedGraph.from_ends(ids, ends), ids.tolist())

    def named(self, graph: NamedGraph, ids: list[str]) -> NamedGraph:
        if self._key is not None:
            names = typed_names(self._keys(self._key, ids))
        else:
            labels = self._values.get(self._default_key or "", {})
            names = labels_or_ids(self._messages, list(map(labels.get, ids)), ids)
        if self._show is not None and self._show not in map(str.casefold, self._known):
            self._messages.note(
                f"no node has the attribute {self._show!r}. {suggestion(self._show, sorted(self._known))}"
            )
        captions = None if self._show is None else self._column(self._show, ids)
        return dataclasses.replace(graph, names=names, captions=captions)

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
                raise self._messages.error(f"{problem}, so that cannot be the key. Use --show {key} to display it.")
        return list(holders)
