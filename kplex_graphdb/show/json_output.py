"""The JSON that `kplex find --json` prints, and that `to_dict` returns."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from kplex_graphdb.data.answer import Answer, CheckedGroup, Sweep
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
        **left_out_as_json(graph),
    }


def group_as_json(graph: NamedGraph, group: CheckedGroup) -> dict[str, Any]:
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
        fields |= {
            "evidence": [node.as_json(names) for node in evidence.shared],
            "single_source": evidence.single_source,
        }
    return fields


def sweep_as_json(sweep: Sweep) -> dict[str, Any]:
    pairs = zip(sweep.answers, sweep.shared_with_last(), strict=True)
    results = [answer_as_json(answer) | {"shared_with_last": shared} for answer, shared in pairs]
    return {"suggested_k": sweep.suggested_k, "reason": sweep.reason, "results": results}


def communities_as_json(answer: Answer) -> dict[str, Any]:
    assert answer.partition is not None
    graph, overview = answer.graph, answer.partition.overview
    return {
        "k": answer.question.k,
        "complete": answer.complete,
        "assigned": overview.assigned,
        "modularity": overview.modularity,
        "graph": size_as_json(graph),
        "communities": [
            fields | {"cores": [group_as_json(graph, core) for core in cores]}
            for fields, cores in each_community(answer)
        ],
        "little_structure": overview.little_structure,
        **left_out_as_json(graph),
    }


def each_community(answer: Answer) -> Iterator[tuple[dict[str, Any], list[CheckedGroup]]]:
    """Yield (JSON fields, cores) for each community."""
    assert answer.partition is not None
    partition, cores = answer.partition, defaultdict(list)
    for core in answer.groups:
        cores[partition.community[core.vertices[0]]].append(core)
    for facts, members in zip(partition.overview.communities, partition.members(), strict=True):
        fields = {
            "id": facts.id,
            "name": facts.name,
            "size": facts.size,
            "members": answer.graph.names[members].tolist(),
        }
        yield fields | {"edges": facts.edges, "conductance": facts.conductance}, cores[facts.id]


def left_out_as_json(graph: NamedGraph) -> dict[str, Any]:
    """The fields on what is not in the graph: the shared nodes that were skipped, and what each filter left out."""
    fields: dict[str, Any] = {}
    if graph.sharing:
        via = graph.sharing.via
        fields |= {"skipped_count": via.skipped_count, "skipped": [node.as_json() for node in via.skipped]}
    return fields | ({"filters": [tally._asdict() for tally in graph.tallies]} if graph.tallies else {})


def size_as_json(graph: NamedGraph) -> dict[str, int]:
    return {"nodes": graph.node_count, "edges": graph.edge_count}
