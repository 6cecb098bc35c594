"""Communities: partition a graph, and check each community's cores against it."""

import numpy as np

from kplex_graphdb.check.partition import checked_cores, inner_degrees
from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.partition import Overview, Partition
from kplex_graphdb.data.question import Question
from kplex_graphdb.data.search_state import SearchState
from kplex_graphdb.solve.communities.divide import find_labels
from kplex_graphdb.solve.communities.facts import facts_of, modularity, ranked
from kplex_graphdb.solve.communities.null_model import has_little_structure
from kplex_graphdb.sparse.canonical_order import canonical_order
from kplex_graphdb.sparse.csr import induced
from kplex_graphdb.support import progress


def partition_graph(graph: NamedGraph, question: Question) -> Answer:
    """Divide the graph into communities. The answer's `groups` are their cores."""
    graph.require_able_to_answer(question)
    state = SearchState(question, graph)
    with state.stage("order", "numba"):
        order = canonical_order(graph.adjacency, graph.names)
        ordered, place = induced(graph.adjacency, order), np.argsort(order).astype(np.uint32)
    labels = find_labels(ordered, state)
    with state.stage("check", "numpy"):
        community, core = ranked(labels.community)[place], ranked(labels.core)[place]
        cores, inner = (
            checked_cores(graph.adjacency, question, core, community),
            inner_degrees(graph.adjacency, community),
        )
        found = modularity(graph.adjacency, community, inner)
        overview = Overview(
            communities=facts_of(graph, community, inner, cores, tie_break=place),
            assigned=float((community > 0).mean()) if graph.node_count else 0.0,
            modularity=found,
            little_structure=bool(cores) and has_little_structure(ordered, found, state),
        )
    if labels.attached > graph.node_count / 3:
        progress.listener().note(
            f"{labels.attached:,} nodes were in communities without a core of {question.min_size} members, and "
            "joined a community that has one. A lower --min-size or --resolution may divide the graph better."
        )
    partition = Partition(overview, community, core > 0)
    return Answer(graph, question, cores, labels.complete, 0, 0, state.stages, partition=partition)
