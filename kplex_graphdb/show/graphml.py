"""A run as GraphML, for Gephi and Cytoscape: its members and their links."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.csr import csr_of_ends
from kplex_graphdb.data.member_graph import MemberGraph
from kplex_graphdb.data.run import RankedGroup, Run

GRAPHML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
GRAPHML_END = "</graph>\n</graphml>\n"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_OF_GROUPS = {"group": "int", "groups": "string"}
_OF_RINGS = {"singleSource": "boolean"}
_OF_COMMUNITIES = {"community": "int", "core": "int"}


def graphml(run: Run, members: MemberGraph) -> Iterator[str]:
    """Yield the GraphML document piece by piece. docs/reports.md lists the node attributes."""
    groups_of: dict[int, list[RankedGroup]] = defaultdict(list)
    for group in run.groups:
        for v in members.vertices_of(group):
            groups_of[v].append(group)
    kinds = {"label": "string", "name": "string"} | (_OF_COMMUNITIES if run.overview else _OF_GROUPS)
    kinds |= _OF_RINGS if any(group.evidence for group in run.groups) else {}
    ids = _ids(members)
    yield GRAPHML_START
    for name, kind in kinds.items():
        yield f'<key id="{name}" for="node" attr.name="{name}" attr.type="{kind}"/>\n'
    yield '<graph edgedefault="undirected">\n'
    for v, node in enumerate(ids):
        values = _attributes(members, v, groups_of.get(v, []))
        data = "".join(f'<data key="{name}">{_text(values[name])}</data>' for name in kinds if name in values)
        yield f"<node id={node}>{data}</node>\n"
    yield from (f"<edge source={ids[u]} target={ids[v]}/>\n" for u, v in _links(run, members).tolist())
    yield GRAPHML_END


def _ids(members: MemberGraph) -> list[str]:
    """The quoted node ids: the members' names, or their positions if two names are the same once written as XML."""
    names = [_writable(name) for name in members.names]
    return [quoteattr(name) for name in (names if len(set(names)) == len(names) else map(str, range(len(names))))]


def _attributes(members: MemberGraph, v: int, groups: list[RankedGroup]) -> dict[str, Any]:
    values: dict[str, Any] = {"label": members.label(v), "name": members.names[v]}
    if members.community is not None:
        return values | {"community": members.community[v], "core": groups[0].rank if groups else 0}
    if groups:
        values |= {"group": groups[0].rank, "groups": " ".join(str(group.rank) for group in groups)}
        values["singleSource"] = "true" if groups[0].single_source else "false"
    return values


def _links(run: Run, members: MemberGraph) -> NDArray[np.uint32]:
    """The distinct links among the members: those in the current graph, plus those recorded with a stored group."""
    pairs = [] if members.links is None else [members.links]
    for group in run.groups if run.created_at else ():
        vertex = dict(zip((member.index for member in group.members), members.vertices_of(group), strict=True))
        inner = [(vertex[m.index], vertex[i]) for m in group.members for i in group.linked(m) if i in vertex]
        pairs.append(np.array(inner, np.uint32).reshape(-1, 2))
    ends = np.concatenate(pairs) if pairs else np.empty((0, 2), np.uint32)
    return csr_of_ends(len(members.names), ends)[0].ends()


def _writable(value: Any) -> str:
    return NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(value))


def _text(value: Any) -> str:
    return escape(_writable(value), {"\r": "&#13;"})
