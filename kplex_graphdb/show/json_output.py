"""The parts of the JSON that several jobs print."""

from typing import Any

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.group import Group


def group_as_json(graph: NamedGraph, group: Group) -> dict[str, Any]:
    names = graph.names[group.vertices].tolist()
    fields = {
        "size": group.size,
        "members": names,
        **({} if graph.captions is None else {"captions": graph.captions_of(group.vertices)}),
        "edges": group.edges,
        "density": group.density,
        "connected": group.connected,
    }
    if evidence := group.evidence:
        shared = [node.as_json(names) for node in evidence.shared]
        fields |= {"evidence": shared, "single_source": evidence.single_source}
    return fields


def left_out_as_json(graph: NamedGraph) -> dict[str, Any]:
    """The fields on what is not in the graph: the shared nodes that were skipped, and what each filter left out."""
    fields: dict[str, Any] = {}
    if graph.sharing:
        via = graph.sharing.via
        fields |= {"skipped_count": via.skipped_count, "skipped": [node.as_json() for node in via.skipped]}
    return fields | ({"filters": [tally._asdict() for tally in graph.tallies]} if graph.tallies else {})


def size_as_json(graph: NamedGraph) -> dict[str, int]:
    return {"nodes": graph.node_count, "edges": graph.edge_count}
