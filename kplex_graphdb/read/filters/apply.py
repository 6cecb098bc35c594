"""Applying the filters to the nodes and edges read from a file or a table."""

import dataclasses
from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.conditions import Condition, Kind, kind_of
from kplex_graphdb.data.filters import Filters, Tally
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.properties import Properties
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import refusal
from kplex_graphdb.read.filters.checks import as_compared, check_comparable, unknown_property, warn_if_nothing_kept
from kplex_graphdb.read.filters.links import graph_of_relationships
from kplex_graphdb.read.sharing import link_keys
from kplex_graphdb.read.weights import weighted, weights_in
from kplex_graphdb.support.resources import cpu_count

Mask = NDArray[np.bool_]


def as_graph(read: Multigraph | Incidence, options: ReadOptions) -> NamedGraph:
    """Apply the filters, the weights and `--via` to a reader's result, and return the graph to search."""
    if isinstance(read, Multigraph) and not options.filters and not options.is_weighted:
        return dataclasses.replace(read.simple, unused_weight=_unused_weight(read))
    evaluator = _FilterEvaluator(options.filters)
    graph = (
        _of_multigraph(read, options, evaluator)
        if isinstance(read, Multigraph)
        else _of_incidence(read, options, evaluator)
    )
    tallies = [*evaluator.tallies, *graph.tallies]
    warn_if_nothing_kept(options.filters, tallies, lambda name, condition: (name, condition) in evaluator.keeping_any)
    captions = None if read.captions is None else read.captions[evaluator.nodes]
    return dataclasses.replace(graph, captions=captions, tallies=tallies)


class _FilterEvaluator:
    """Evaluates `--node-where` and `--rel-where`, and counts how many nodes or edges each filter keeps."""

    def __init__(self, filters: Filters) -> None:
        self.filters, self.tallies, self.keeping_any = filters, list[Tally](), set[tuple[str, Condition]]()
        self.nodes: Mask = np.empty(0, bool)

    def keep(self, name: str, unit: str, among: Mask, properties: Properties | None) -> Mask:
        """Narrow the mask `among` to the items that meet every condition of the filter `name`, and record a tally."""
        kept, conditions = among.copy(), getattr(self.filters, name)
        if conditions and len(among):
            wanted = [_property_name(name, condition, unit, properties) for condition in conditions]
            assert properties is not None
            for condition, found in zip(conditions, properties.read(wanted), strict=True):
                values = as_compared(name, condition, found.values)
                if not (examples := _examples(values)):
                    raise unknown_property(name, condition, unit, set(properties.names) - set(wanted))
                check_comparable(name, condition, examples)
                holds = among & _holds(condition, values)[found.codes]
                self.keeping_any |= {(name, condition)} if holds.any() else set()
                kept &= holds
        self.tallies += self.filters.tally(name, unit, int(kept.sum()), int(among.sum()))
        return kept


def _of_multigraph(read: Multigraph, options: ReadOptions, evaluator: _FilterEvaluator) -> NamedGraph:
    filters = evaluator.filters
    if filters.node_where and read.node_properties is None and len(read.names):
        raise refusal(
            "<node_where> tests the properties of nodes, and this input has none. Give a table of them with <nodes>. "
            "To test a row's columns, use <rel_where>."
        )
    if filters.mutual and not np.any(read.is_directed) and len(read.ends):
        raise refusal("<mutual> needs edges with a direction, and this file's are undirected. Leave it out.")
    nodes = evaluator.nodes = evaluator.keep("node_where", "node", np.ones(len(read.names), bool), read.node_properties)
    unit = read.edge_properties.unit if read.edge_properties else "edge"
    edges = evaluator.keep(
        "rel_where", unit, read.distinct_edges() & nodes[read.ends].all(axis=1), read.edge_properties
    )
    is_directed = read.is_directed if isinstance(read.is_directed, bool) else read.is_directed[edges]
    ends = _new_positions(nodes)[read.ends[edges]]
    graph = graph_of_relationships(read.names[nodes], ends, filters, cpu_count(), is_directed)
    if not options.is_weighted:
        return dataclasses.replace(graph, unused_weight=_unused_weight(read))
    return weighted(graph, ends, None if options.weight is None else weights_in(read, edges, options.weight))


def _unused_weight(read: Multigraph) -> str | None:
    return read.edge_properties.likely_weight() if read.edge_properties else None


def _of_incidence(read: Incidence, options: ReadOptions, evaluator: _FilterEvaluator) -> NamedGraph:
    keys = evaluator.nodes = evaluator.keep("node_where", "node", np.ones(len(read.names), bool), read.node_properties)
    rows = evaluator.keep("rel_where", "row", keys[read.key_codes], read.properties)
    return link_keys(
        dataclasses.replace(read, names=read.names[keys], key_codes=_new_positions(keys)[read.key_codes]), rows, options
    )


def _new_positions(kept: Mask) -> NDArray[np.uint32]:
    """Each kept node's position among those that are kept."""
    return np.cumsum(kept, dtype=np.uint32) - kept


def _property_name(name: str, condition: Condition, unit: str, properties: Properties | None) -> str:
    if properties is None or (spelled := properties.spelling_of(condition.property)) is None:
        raise unknown_property(name, condition, unit, properties.names if properties else [])
    return spelled


def _examples(values: NDArray[Any]) -> dict[Kind, list[str]]:
    if set(map(type, cells := (values if values.dtype == object else values[:1]).tolist())) == {str}:
        return {"text": cells}
    examples = defaultdict(list)
    for value in cells:
        if value is not None and ((kind := kind_of(value)) == "text" or kind not in examples):
            examples[kind].append(str(value))
    return dict(examples)


def _holds(condition: Condition, values: NDArray[Any]) -> Mask:
    if values.dtype != object and type(condition.value) is int:
        return condition.compare(values, condition.value)
    if set(map(type, values.tolist())) == {str}:
        return condition.compare(values, np.array(condition.text, object))
    return np.fromiter(map(condition.holds, values.tolist()), bool, len(values))
