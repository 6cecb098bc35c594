"""Reads GraphML. Nodes are named by id. The text that yEd displays on a node becomes the attribute `label`."""

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.xml import as_declared, parse_xml, required_ids


def read_graphml(source: Source, options: ReadOptions) -> Multigraph:
    reader = _Reader(Attributes(source, options, is_typed=True))
    parse_xml(
        source, "graphml", reader.start, reader.text if options.key or options.show or options.keeps_rows else None
    )
    source.note_first_of(reader.graphs, "graphs")
    return reader.attributes.graph(reader.nodes, reader.edges, reader.are_directed)


class _Reader:
    def __init__(self, attributes: Attributes) -> None:
        self.attributes, self.nodes, self.edges = attributes, list[str](), list[list[str]]()
        self.are_directed: list[bool] = []
        self.graphs = 0  # at the top level. Only the first is read
        self._keys: dict[str, dict[str, str]] = {}  # each <key>'s own attributes, by its id
        self._open: dict[int, dict[str, str]] = {}  # the attributes of the open element at each depth

    def start(self, path: list[str], given: dict[str, str]) -> None:
        tag, self._open[len(path)] = path[-1], given
        self.graphs += path[1:] == ["graph"]
        if tag == "key":
            self._keys[given.get("id", "")] = given
        elif tag in ("node", "edge", "hyperedge") and path[-2] == "graph" and "data" not in path and self.graphs < 2:
            if tag == "node":
                self.nodes.extend(required_ids(tag, given))
                return
            if "label" in given:  # APOC and TinkerPop store a relationship's type here
                self.attributes.of_edges.add(len(self.edges), "label", given["label"])
            self.edges.append(required_ids(tag, given))
            is_default = self._open[len(path) - 1].get("edgedefault") != "undirected"
            self.are_directed.append(given["directed"] in ("true", "1") if "directed" in given else is_default)

    def text(self, path: list[str], content: str) -> None:
        if path[-2:] == ["key", "default"]:
            key = self._open[len(path) - 1]
            for kind, values in (("node", self.attributes.of_nodes), ("edge", self.attributes.of_edges)):
                if key.get("for", "all") in (kind, "all"):
                    values.defaults[_name(key)] = as_declared(content, key.get("attr.type"))
        at = path.index("data") if "data" in path else 0
        if path[at - 2 : at] not in (["graph", "node"], ["graph", "edge"]) or self.graphs > 1:
            return
        given = self._open[at + 1].get("key", "")
        key = self._keys.get(given, {"id": given})
        if path[-1] in ("NodeLabel", "EdgeLabel"):
            key = {"id": "label"}
        elif at != len(path) - 1:
            return
        value = as_declared(content, key.get("attr.type"))
        if path[at - 1] == "node":
            self.attributes.add(self._open[at]["id"], _name(key), content, value)
        else:
            self.attributes.of_edges.add(len(self.edges) - 1, _name(key), value)


def _name(key: dict[str, str]) -> str:
    return key.get("attr.name", key.get("id", ""))
