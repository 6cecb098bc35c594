"""Reads GML. NetworkX's reader is not used: it rejects repeated edges, repeated labels and non-ASCII letters.

Real files have all three.
"""

import html
import itertools
import re
from collections.abc import Iterator

from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.files.attributes import Attributes
from kplex_graphdb.read.files.source import Source
from kplex_graphdb.support.limits import MAX_NESTING

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+|"')
_KEY = re.compile(r"[A-Za-z_][\w.:-]*")
_ENTITY = re.compile(r"&#?\w{1,32};")

Item = tuple[int, str, dict[str, str]]  # a list's line number, its key (such as "node"), and its scalar values


def read_gml(source: Source, options: ReadOptions) -> Multigraph:
    items, attributes, nodes = list(_items(source)), Attributes(source, options, "label"), dict[str, None]()
    used = {values.get(name) for _, _, values in items for name in ("id", "source", "target")}
    unused = itertools.filterfalse(used.__contains__, map(str, itertools.count()))
    for line, kind, values in items:
        if kind == "node":
            if "id" not in values:  # an edge can then name it only by its label
                values["id"] = values["label"] if values.get("label", "") in used else next(unused)
            if values["id"] in nodes:
                raise source.error("each node needs a unique id.", line)
            nodes[values["id"]] = None
            for name, value in {"label": values.get("name", ""), **values}.items():
                attributes.add(values["id"], name, value)
    edges: list[tuple[str, str]] = []
    for line, kind, values in items:
        if kind == "edge":
            if values.get("source") not in nodes or values.get("target") not in nodes:
                raise source.error("an edge needs a source and a target that are ids of nodes.", line)
            for name in values.keys() - {"source", "target"}:
                attributes.of_edges.add(len(edges), name, values[name])
            edges.append((values["source"], values["target"]))
    is_directed = any(kind == "graph" and values.get("directed", "0") != "0" for _, kind, values in items)
    return attributes.graph(nodes, edges, is_directed)


def _items(source: Source) -> Iterator[Item]:
    """Yield each list directly inside `graph [ ... ]`, such as a node or an edge, and then the graph itself."""
    text, line, at = source.text(), 1, 0
    path: list[Item] = []
    key, graphs = None, 0
    for match in _TOKEN.finditer(text):
        token, line, at = match[0], line + text.count("\n", at, match.start()), match.start()
        if token.startswith("#"):
            continue
        if key is None and token == "]" and path:
            if len(path) <= 2 and path[0][1] == "graph":
                yield path[-1]
            path.pop()
        elif (key is None and not _KEY.fullmatch(token)) or token in ('"', "]"):
            raise source.error(f"{token[:30]!r} is out of place. Is a quote or a bracket not closed?", line)
        elif key is None:
            key = token.lower()
        else:
            if token == "[":
                graphs += not path and key == "graph"
                path.append((line, key, {}))
            elif path:
                path[-1][2].setdefault(key, _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"')))
            if len(path) > MAX_NESTING:
                raise source.error(f"lists are nested more than {MAX_NESTING} deep.", line)
            key = None
    if path or key or graphs != 1:
        raise source.error("expected exactly one complete `graph [ ... ]`. Is the file cut short?", line)
