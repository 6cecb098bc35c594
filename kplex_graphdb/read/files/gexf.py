"""GEXF, Gephi's format. Nested nodes are flattened, and the times of a dynamic graph are ignored."""

from typing import Any

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.xml import as_declared, parse_xml, required_ids


def read_gexf(source: Source, options: ReadOptions) -> Multigraph:
    reader = _Reader(Attributes(source, options, "label", is_typed=True))
    parse_xml(source, "gexf", reader.start, reader.text if options.keeps_rows else None)
    if "weight" in reader.attributes.of_edges.names:  # Gephi omits the weight when it is 1
        reader.attributes.of_edges.defaults.setdefault("weight", 1.0)
    return reader.attributes.graph(reader.nodes, reader.edges, reader.are_directed)


class _Reader:
    def __init__(self, attributes: Attributes) -> None:
        self.attributes, self.nodes, self.edges = attributes, list[str](), list[list[str]]()
        self.are_directed: list[bool] = []
        self._edge_type, self._declaring, self._last_id = "undirected", "node", ""
        self._open_nodes: dict[int, str] = {}  # the id of the open <node> at each depth, since nodes may be nested
        self._declared: dict[tuple[str, str], dict[str, str]] = {}  # each <attribute>, by its class and its id

    def start(self, path: list[str], given: dict[str, str]) -> None:
        if path[-2:] == ["nodes", "node"]:
            self.nodes.extend(required_ids("node", given))
            self._open_nodes[len(path)] = self.nodes[-1]
            self.attributes.add(self.nodes[-1], "label", given.get("label", ""))
        elif path[-2:] == ["edges", "edge"]:
            for name in {"weight", "label", "kind"}.intersection(given):
                value = as_declared(given[name], "double" if name == "weight" else "string")
                self.attributes.of_edges.add(len(self.edges), name, value)
            self.edges.append(required_ids("edge", given))
            self.are_directed.append(given.get("type", self._edge_type) == "directed")
        elif path[-1] == "graph":
            self._edge_type = given.get("defaultedgetype", "undirected")
        elif path[-1] == "attributes":
            self._declaring = given.get("class", "node")
        elif path[-1] == "attribute":
            self._last_id = given.get("id", "")
            self._declared[self._declaring, self._last_id] = given
        elif path[-4:] == ["nodes", "node", "attvalues", "attvalue"]:
            name, value = self._typed("node", given.get("for", given.get("id", "")), given.get("value", ""))
            self.attributes.add(self._open_nodes[len(path) - 2], name, given.get("value", ""), value)
        elif path[-4:] == ["edges", "edge", "attvalues", "attvalue"]:
            name, value = self._typed("edge", given.get("for", given.get("id", "")), given.get("value", ""))
            self.attributes.of_edges.add(len(self.edges) - 1, name, value)

    def text(self, path: list[str], content: str) -> None:
        if path[-2:] == ["attribute", "default"]:
            name, value = self._typed(self._declaring, self._last_id, content)
            (self.attributes.of_edges if self._declaring == "edge" else self.attributes.of_nodes).defaults[name] = value

    def _typed(self, owner: str, attribute: str, text: str) -> tuple[str, Any]:
        declared = self._declared.get((owner, attribute), {})
        return declared.get("title") or attribute, as_declared(text, declared.get("type"))
