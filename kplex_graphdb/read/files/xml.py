"""Parses XML with expat for GraphML, GEXF and workbooks, and rejects entities, deep nesting and endless tags."""

import codecs
import re
from collections.abc import Callable, Iterable
from typing import Any
from xml.parsers import expat

from kplex_graphdb.data.conditions import typed
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import MAX_LINE, MAX_NESTING

Start = Callable[[list[str], dict[str, str]], None]
Text = Callable[[list[str], str], None]

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class XmlError(Exception):
    """Raised by a handler. `parse_xml` converts it to an InputError with the current line number."""


def parse_xml(source: Source, root: str, start: Start, text: Text | None = None) -> None:
    """Call `start(path, attributes)` for each element, and `text(path, content)` for the text in it.

    `path` lists the tags from the root to the element, without namespace prefixes. The root tag must be `root`.
    """
    _apply_declared_encoding(source)

    def opened(path: list[str], attributes: dict[str, str]) -> None:
        if path[0] != root:
            raise XmlError(f"this XML is <{path[0]}>, not <{root}>. Export the graph as GraphML or GEXF.")
        start(path, attributes)

    parser = XmlParser(opened, text)
    try:
        parser.parse(piece if number else piece.lstrip() for number, piece in enumerate(source.pieces()))
    except XmlError as error:
        raise source.error(str(error), parser.line) from None
    except expat.ExpatError as error:
        raise source.error(f"the XML is broken or cut short: {expat.ErrorString(error.code)}.", error.lineno) from None


class XmlParser:
    """Calls `start` and `text` as `parse_xml` describes. Raises XmlError at entities, and at the limits on size."""

    def __init__(self, start: Start, text: Text | None) -> None:
        self._start, self._text, self._path, self._pieces = start, text, list[str](), list[str]()
        self._expat = expat.ParserCreate()
        self._expat.StartElementHandler, self._expat.EndElementHandler = self._opened, self._closed
        self._expat.EntityDeclHandler = self._refuse_entities
        self._expat.CharacterDataHandler, self._expat.buffer_text = self._pieces.append if text else None, True

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber

    def parse(self, pieces: Iterable[str] | Iterable[bytes]) -> None:
        given = 0
        for piece in pieces:
            self._expat.Parse(piece)
            given += len(piece.encode() if isinstance(piece, str) else piece)
            # expat reads an unfinished tag again from its start with each piece.
            if max(given - self._expat.CurrentByteIndex, sum(map(len, self._pieces))) > MAX_LINE:
                raise XmlError(f"a tag or a text is longer than {MAX_LINE:,} characters. Is this a graph file?")
        self._expat.Parse(b"", True)

    def _opened(self, tag: str, attributes: dict[str, str]) -> None:
        self._flush()
        self._path.append(tag.rpartition(":")[2])
        if len(self._path) > MAX_NESTING:
            raise XmlError(f"elements are nested more than {MAX_NESTING} deep.")
        self._start(self._path, attributes)

    def _closed(self, _: str) -> None:
        self._flush()
        self._path.pop()

    def _flush(self) -> None:
        if self._text and self._pieces and (content := "".join(self._pieces).strip()):
            self._text(self._path, content)
        self._pieces.clear()

    def _refuse_entities(self, *_: object) -> None:
        raise XmlError("the file declares XML entities, which are not expanded. Save it without them.")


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
            raise source.refusal("the file declares an unknown encoding. Give <encoding>.", line=1) from None
        source.encoding, source.encoding_is_guessed = codecs.lookup(name).name, False
