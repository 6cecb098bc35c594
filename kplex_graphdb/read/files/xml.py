"""Parses XML with expat for the GraphML and GEXF readers. Entity declarations and very deep nesting are rejected."""

import codecs
import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from kplex_graphdb.data.conditions import typed
from kplex_graphdb.errors import Message
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import MAX_NESTING

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class XmlError(Exception):
    """Raised by a handler. `parse_xml` converts it to an InputError with the current line number."""


def parse_xml(
    source: Source,
    root: str,
    start: Callable[[list[str], dict[str, str]], None],
    text: Callable[[list[str], str], None] | None = None,
) -> None:
    """Call `start(path, attributes)` for each element, and `text(path, content)` for the text in it.

    `path` lists the tags from the root to the element, without namespace prefixes. The root tag must be `root`.
    """
    _apply_declared_encoding(source)
    parser, path, pieces = expat.ParserCreate(), list[str](), list[str]()

    def opened(tag: str, attributes: dict[str, str]) -> None:
        flush()
        path.append(tag.rpartition(":")[2])
        if path[0] != root:
            raise XmlError(f"this XML is <{path[0]}>, not <{root}>. Export the graph as GraphML or GEXF.")
        if len(path) > MAX_NESTING:
            raise XmlError(f"elements are nested more than {MAX_NESTING} deep.")
        start(path, attributes)

    def flush() -> None:
        if text and pieces and (content := "".join(pieces).strip()):
            text(path, content)
        pieces.clear()

    def closed(_: str) -> None:
        flush()
        path.pop()

    def refuse_entities(*_: object) -> None:
        raise XmlError("the file declares XML entities, which are not expanded. Save it without them.")

    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = opened, closed, refuse_entities
    parser.CharacterDataHandler = pieces.append if text else None
    try:
        for number, piece in enumerate(source.pieces()):
            parser.Parse(piece if number else piece.lstrip())
        parser.Parse("", True)
    except XmlError as error:
        raise source.error(str(error), parser.CurrentLineNumber) from None
    except expat.ExpatError as error:
        raise source.error(f"the XML is broken or cut short: {expat.ErrorString(error.code)}.", error.lineno) from None


def required_ids(tag: str, attributes: dict[str, str]) -> list[str]:
    """Return [id] for a node, or [source, target] for an edge. Raises if one is missing, and for a hyperedge."""
    names = ("id",) if tag == "node" else ("source", "target")
    if tag == "hyperedge" or not all(name in attributes for name in names):
        raise XmlError("a node needs an id, and an edge needs a source and a target. Hyperedges are not supported.")
    return [attributes[name] for name in names]


def as_declared(text: str, declared: str | None) -> Any:
    """Parse an attribute's value. A declared string stays text; other text may become a number, boolean or date."""
    if declared == "boolean" and text in ("0", "1"):
        return text == "1"
    if declared in ("float", "double") and text.lower() == "nan":
        return float(text)
    return text if declared in ("string", "liststring", "anyURI") else typed(text)


def _apply_declared_encoding(source: Source) -> None:
    """Switch `source` to the encoding in the XML declaration, unless the user gave --encoding.

    A declared UTF or ASCII encoding is ignored in favour of the detected one, because a file that was saved again in
    another encoding keeps its old declaration.
    """
    declared = _DECLARED.match(source.head)
    if declared and source.encoding_is_guessed and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        try:
            b"x".decode(name := declared[1].decode(), "replace")
        except (LookupError, UnicodeError):
            raise source.error(Message("the file declares an unknown encoding. Give <encoding>."), 1) from None
        source.encoding, source.encoding_is_guessed = codecs.lookup(name).name, False
