"""A run as GraphML, for Gephi and Cytoscape: its members and their links."""

import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.csr import csr_of_ends
from kplex_graphdb.data.group import DELETED
from kplex_graphdb.data.run import Run
from kplex_graphdb.show.member_graph import Attribute, MemberGraph

GRAPHML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
GRAPHML_END = "</graph>\n</graphml>\n"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def graphml(run: Run, members: MemberGraph, own: Mapping[str, Attribute]) -> Iterator[str]:
    """Yield the GraphML document piece by piece. docs/reports.md lists the node attributes."""
    ids = _ids(members)
    labels = Attribute("string", list(map(members.label, range(len(ids)))))
    attributes = {"label": labels, "name": Attribute("string", members.names), **own}
    yield GRAPHML_START
    for name, attribute in attributes.items():
        yield f'<key id="{name}" for="node" attr.name="{name}" attr.type="{attribute.type}"/>\n'
    yield '<graph edgedefault="undirected">\n'
    for v, node in enumerate(ids):
        data = "".join(f'<data key="{name}">{_text(each.values[v])}</data>' for name, each in attributes.items())
        yield f"<node id={node}>{data}</node>\n"
    yield from (f"<edge source={ids[u]} target={ids[v]}/>\n" for u, v in _links(run, members).tolist())
    yield GRAPHML_END


def _ids(members: MemberGraph) -> list[str]:
    """The quoted node ids: the members' names, or their positions if two names are the same once written as XML."""
    names = [_writable(name) for name in members.names]
    return [quoteattr(name) for name in (names if len(set(names)) == len(names) else map(str, range(len(names))))]


def _links(run: Run, members: MemberGraph) -> NDArray[np.uint32]:
    """The distinct links among the members: those in the current graph, plus those recorded with a stored group."""
    pairs = [np.empty((0, 2), np.uint32) if members.links is None else members.links]
    for group in run.groups if run.stored else ():
        inner = np.array(group.vertices)[group.adjacency.ends()]
        pairs.append(members.place[inner[(inner != DELETED).all(axis=1)]])
    return csr_of_ends(len(members.names), np.concatenate(pairs))[0].ends()


def _writable(value: Any) -> str:
    return NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(value))


def _text(value: Any) -> str:
    return escape(_writable(value), {"\r": "&#13;"})
