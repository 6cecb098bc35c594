"""GEXF, Gephi's format. Nested nodes are flattened, and the times of a dynamic graph are ignored."""

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.xml import parse_xml, required


def read_gexf(source: Source, options: ReadOptions) -> NamedGraph:
    attributes, nodes, edges = Attributes(source, options, "label"), list[str](), list[list[str]]()
    titles: dict[str, str] = {}
    declared_for = "node"

    def start(path: list[str], given: dict[str, str]) -> None:
        nonlocal declared_for
        if path[-2:] == ["nodes", "node"]:
            nodes.extend(required("node", given))
            attributes.add(nodes[-1], "label", given.get("label", ""))
        elif path[-2:] == ["edges", "edge"]:
            edges.append(required("edge", given))
        elif path[-1] == "attributes":
            declared_for = given.get("class", "node")
        elif path[-1] == "attribute" and declared_for == "node":
            titles[given.get("id", "")] = given.get("title", "")
        elif path[-4:] == ["nodes", "node", "attvalues", "attvalue"]:
            name = given.get("for", given.get("id", ""))
            attributes.add(nodes[-1], titles.get(name) or name, given.get("value", ""))

    parse_xml(source, "gexf", start)
    return attributes.graph(nodes, edges)
