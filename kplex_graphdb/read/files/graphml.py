"""GraphML, read with expat. A node's name is its id."""

import codecs
import re
from xml.parsers import expat

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.read.files.names import named_graph
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import MAX_NESTING

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


def read_graphml(source: Source) -> NamedGraph:
    _heed_declaration(source)
    parser, nodes, edges = expat.ParserCreate(), list[str](), list[tuple[str, str]]()
    open_tags: list[str] = []

    def refuse(problem: str) -> None:
        raise source.error(problem, parser.CurrentLineNumber)

    def start(tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not open_tags and tag != "graphml":
            refuse(f"this XML is <{tag}>, not <graphml>. Export the graph as GraphML.")
        if len(open_tags) >= MAX_NESTING:
            refuse(f"elements are nested more than {MAX_NESTING} deep.")
        if open_tags[-1:] == ["graph"] and "data" not in open_tags:
            needed = {"node": ("id",), "edge": ("source", "target")}.get(tag, ())
            if tag == "hyperedge" or not all(name in attributes for name in needed):
                refuse("a node needs an id, an edge a source and a target, and hyperedges are not read.")
            if tag == "node":
                nodes.append(attributes["id"])
            elif tag == "edge":
                edges.append((attributes["source"], attributes["target"]))
        open_tags.append(tag)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: open_tags.pop()
    parser.EntityDeclHandler = lambda *_: refuse("XML entities are not expanded. Save the file without them.")
    try:
        for number, piece in enumerate(source.pieces()):
            parser.Parse(piece if number else piece.lstrip())
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise source.error(f"the XML is broken or cut short: {expat.ErrorString(error.code)}.", error.lineno) from None
    return named_graph(edges, nodes)


def _heed_declaration(source: Source) -> None:
    """A file that was saved again keeps its old declaration, so a Unicode one is judged by the bytes."""
    declared = _DECLARED.match(source.head)
    if declared and source.encoding_is_guessed and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        try:
            b"x".decode(name := declared[1].decode(), "replace")
        except (LookupError, UnicodeError):
            raise source.error("the encoding that it declares is unknown. Give --encoding.", 1) from None
        source.encoding, source.encoding_is_guessed = codecs.lookup(name).name, False
