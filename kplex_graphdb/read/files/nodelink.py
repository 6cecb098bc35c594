"""JSON: nodes and links as NetworkX, D3, Cytoscape, vis.js, Graphology and APOC write them, or a list of rows."""

import json
import re
from typing import Any

import numpy as np

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.read.files.two_mode import refuse_via
from kplex_graphdb.read.tables.frames import ValueTable, table_of_dicts
from kplex_graphdb.support.limits import MAX_NESTING

Item = dict[str, Any]

_NOT_A_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"|[^\[\]{}"]++|"')
_EDGES = ("links", "edges", "relationships", "rels")
_ENDS = (("source", "target"), ("from", "to"), ("start", "end"), ("startNode", "endNode"))
_EXPECTED = "expected JSON with `nodes` and `links` (or `edges`), or a list of rows."


def read_json(source: Source, options: ReadOptions) -> Multigraph | ValueTable:
    document = _parse(source)
    is_directed = _is_directed(document)
    while isinstance(document, dict) and not any(name in document for name in ("nodes", *_EDGES)):
        document = next((document[name] for name in ("elements", "graph", "data") if name in document), None)
        is_directed &= _is_directed(document)
    if isinstance(document, dict):
        nodes, edges = document.get("nodes", []), next((document[name] for name in _EDGES if name in document), None)
    elif isinstance(document, list) and all(isinstance(row, list) and len(row) > 1 for row in document):
        nodes, edges = [], document
    elif isinstance(document, list) and all(isinstance(row, dict) for row in document):
        if not all("data" in row or row.get("type") in ("node", "relationship") for row in document):
            return table_of_dicts(source, document)
        items = list(map(_flattened, document))
        nodes, edges = ([item for item in items if (_ends(item) is not None) == is_edge] for is_edge in (False, True))
    else:
        raise source.error(_EXPECTED)
    if isinstance(nodes, dict):  # keyed by id, as in the JSON Graph Format
        nodes = [{**(node if isinstance(node, dict) else {}), "id": name} for name, node in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise source.error(_EXPECTED)
    refuse_via(source, options)
    if options.columns:
        raise source.refusal("<columns> is for a list of rows, and this JSON has nodes and links. Leave it out.")
    nodes = [_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    edges = [_flattened(edge) if isinstance(edge, dict) else edge for edge in edges]
    return _graph_of(source, nodes, edges, is_directed, options)


def _is_directed(item: Any) -> bool:
    """True unless this graph or link is marked as undirected, in the way of NetworkX or of Graphology."""
    if not isinstance(item, dict):
        return True
    is_undirected = isinstance(item.get("options"), dict) and item["options"].get("type") == "undirected"
    return not (item.get("directed") is False or item.get("undirected") is True or is_undirected)


def _parse(source: Source) -> Any:
    """Return the JSON document, or a list of documents if the file has several (JSON Lines)."""
    text = source.text()
    brackets = np.frombuffer(_NOT_A_BRACKET.sub("", text).encode(), np.uint8)
    if (
        np.cumsum(np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0)
        > MAX_NESTING
    ):
        raise source.error(f"lists and objects are nested more than {MAX_NESTING} deep.")
    decoder, documents, space, at = json.JSONDecoder(), [], re.compile(r"\s*"), 0
    try:
        while (at := space.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except ValueError as error:
        problem = getattr(error, "msg", "a number is too long")
        raise source.error(f"the JSON is broken or cut short: {problem}.", getattr(error, "lineno", None)) from None
    return documents[0] if len(documents) == 1 else documents


def _flattened(item: Item) -> Item:
    """Return the item merged with the attributes that some tools nest under a key such as `properties` or `data`."""
    inner = (
        item[name] for name in ("properties", "attributes", "metadata", "data") if isinstance(item.get(name), dict)
    )
    return {name: value for values in (*inner, item) for name, value in values.items()}


def _ends(edge: Any) -> list[Any] | None:
    if isinstance(edge, dict):
        return next(([edge[start], edge[end]] for start, end in _ENDS if start in edge and end in edge), None)
    return edge[:2] if isinstance(edge, list) and len(edge) > 1 else None


def _text(value: Any) -> str:
    """Return an id or a value as text.

    For an object (APOC's link end) that is its `id`, and for a list (NetworkX's tuple) its JSON.
    """
    value = value.get("id") if isinstance(value, dict) else value
    text = "" if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text.encode(errors="backslashreplace").decode()  # JSON can contain lone surrogates


def _graph_of(
    source: Source, nodes: list[Item], edges: list[Any], is_directed: bool, options: ReadOptions
) -> Multigraph:
    pairs = list(map(_ends, edges))
    ends = [list(map(_text, pair or ())) for pair in pairs]
    if not all(pair and all(pair) for pair in ends):
        number = next(number for number, pair in enumerate(ends, 1) if not (pair and all(pair)))
        raise source.error(f"link {number} lacks a source or a target.")
    used, positions = {end for pair in ends for end in pair}, list(map(str, range(len(nodes))))
    by_field = {name: [_text(node.get(name)) for node in nodes] for name in ("id", "key", "name", "label")}
    unique = [name for name, ids in by_field.items() if all(ids) and len(set(ids)) == len(ids)]
    field = next((name for name in unique if used <= set(by_field[name])), None)
    are_positions = bool(nodes) and field is None and used <= set(positions)  # as in D3 before version 4
    if not are_positions and not unique:
        raise source.error("each node needs a unique id.")
    attributes = Attributes(source, options, unique[0] if are_positions and unique else None, is_typed=True)
    ids = positions if are_positions else by_field[field or unique[0]]
    if nodes and (unknown := used.difference(ids)):
        source.note(
            f"{len(unknown):,} ids in the links, such as {min(unknown)!r}, are not among the nodes, and were added."
        )
    for node_id, node in zip(ids, nodes, strict=True):
        for name, value in node.items():
            attributes.add(node_id, name, "" if isinstance(value, dict) else _text(value), _scalar(value))
    for number, edge in enumerate(edges if options.keeps_rows else ()):
        for name, value in _properties(edge).items():
            attributes.of_edges.add(number, name, _text(value) if _scalar(value) is None else value)
    return attributes.graph(ids, ends, is_directed and list(map(_is_directed, edges)))


def _scalar(value: Any) -> Any:
    return value if isinstance(value, int | float) else None


def _properties(edge: Any) -> Item:
    """Return a link's attributes without its ends. In a list, the third item is a weight or an object of attributes."""
    if isinstance(edge, list):
        edge = {} if len(edge) < 3 else edge[2] if isinstance(edge[2], dict) else {"weight": edge[2]}
    ends = next((pair for pair in _ENDS if set(pair) <= edge.keys()), ())
    return {name: value for name, value in edge.items() if name not in ends and not isinstance(value, dict)}
