"""The JSON that `kplex find --json` prints, and that `to_dict` returns."""

from dataclasses import asdict
from typing import Any

from kplex_graphdb.data.answer import Answer, CheckedGroup
from kplex_graphdb.data.graph import NamedGraph


def answer_as_json(answer: Answer) -> dict[str, Any]:
    graph = answer.graph
    return {
        "model": answer.question.model,
        "k": answer.question.k,
        "size": answer.size,
        "optimal": answer.complete,
        "upper_bound": answer.upper_bound,
        "groups": [group_as_json(graph, group) for group in answer.groups],
        "graph": size_as_json(graph),
        "dropped": {"loops": graph.loops, "repeats": graph.repeats},
        "branches": answer.branches,
        "stages": [asdict(stage) for stage in answer.stages],
        **skipped_as_json(graph),
        **filters_as_json(graph),
    }


def group_as_json(graph: NamedGraph, group: CheckedGroup) -> dict[str, Any]:
    names = graph.names[group.vertices].tolist()
    fields = {
        "size": group.size,
        "members": names,
        **({} if graph.captions is None else {"captions": [graph.captions[v] for v in group.vertices]}),
        "edges": group.edges,
        "density": group.density,
        "connected": group.connected,
    }
    if evidence := group.evidence:
        fields |= {
            "evidence": [node.as_json(names) for node in evidence.shared],
            "single_source": evidence.single_source,
        }
    return fields


def skipped_as_json(graph: NamedGraph) -> dict[str, Any]:
    if graph.sharing is None:
        return {}
    via = graph.sharing.via
    return {"skipped_count": via.skipped_count, "skipped": [node.as_json() for node in via.skipped]}


def filters_as_json(graph: NamedGraph) -> dict[str, Any]:
    return {"filters": [tally._asdict() for tally in graph.tallies]} if graph.tallies else {}


def size_as_json(graph: NamedGraph) -> dict[str, int]:
    return {"nodes": graph.node_count, "edges": graph.edge_count}
