"""GraphML. A node's name is its id, and the text that yEd shows on it is its `label`."""

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.xml import parse_xml, required


def read_graphml(source: Source, options: ReadOptions) -> NamedGraph:
    attributes, nodes, edges = Attributes(source, options), list[str](), list[list[str]]()
    key_names: dict[str, str] = {}
    at_depth: dict[int, str] = {}  # the id of the open <node>, or the name of the open <data>

    def start(path: list[str], given: dict[str, str]) -> None:
        tag = path[-1]
        if tag == "key":
            key_names[given.get("id", "")] = given.get("attr.name", given.get("id", ""))
        elif tag == "data":
            at_depth[len(path)] = key_names.get(given.get("key", ""), given.get("key", ""))
        elif path[-2:-1] == ["graph"] and "data" not in path and tag in ("node", "edge", "hyperedge"):
            if tag == "node":
                nodes.extend(required(tag, given))
                at_depth[len(path)] = nodes[-1]
            else:
                edges.append(required(tag, given))

    def text(path: list[str], content: str) -> None:
        at = path.index("data") if "data" in path else 0
        if path[at - 2 : at] != ["graph", "node"]:
            return
        if path[-1] == "NodeLabel":
            attributes.add(at_depth[at], "label", content)
        elif at == len(path) - 1:
            attributes.add(at_depth[at], at_depth[at + 1], content)

    parse_xml(source, "graphml", start, text if options.key or options.show else None)
    return attributes.graph(nodes, edges)
