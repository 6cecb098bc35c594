"""Pulling a graph: by labels and types, through shared nodes, or by the user's own query."""

import dataclasses

from kplex_graphdb.database.link import Link
from kplex_graphdb.database.projection import Projection
from kplex_graphdb.database.pull.around import find_anchors, neighbourhood
from kplex_graphdb.database.pull.named import named_graph
from kplex_graphdb.database.pull.packed import Ids, pull_edges, pull_nodes, with_stable_ids
from kplex_graphdb.database.pull.query import pull_by_query
from kplex_graphdb.database.pull.via import pull_via_edges
from kplex_graphdb.graph import Graph
from kplex_graphdb.question import Question, Scope

_WITNESS_SECONDS = 1


def pull(link: Link, projection: Projection, question: Question | None = None) -> Graph:
    """The whole projection, or as much of it as the question provably needs."""
    return with_stable_ids(link, lambda: _pull_for(link, projection, question))


def _pull_for(link: Link, projection: Projection, question: Question | None) -> Graph:
    projection.check_against(link)
    if projection.query is not None:
        return pull_by_query(link, projection)
    if question is None:
        return _pull(link, projection, None, 0, question)
    model, k, least = question.definition, question.k, question.least_size
    if question.containing and (least >= model.close_from(k) or question.top is None):
        anchors = find_anchors(link, projection, question.containing)
        graph = _pull(link, projection, neighbourhood(link, projection, anchors, model.hops(k)), 0, question)
        if least >= model.close_from(k) or _has_group(graph, question, model.close_from(k) - 1):
            graph._scope = Scope(question, max(least, model.close_from(k)), witnessed=True)
            return graph
    # A member of a group of q has q - gap neighbours, and so at least as many relationships.
    degree = least - model.gaps(k).degree if model.gaps and not projection.via and not question.containing else 0
    graph = _pull(link, projection, None, degree, question)
    graph._scope = Scope(question, least) if degree > 0 else None
    return graph


def _pull(link: Link, projection: Projection, only: Ids | None, degree: int, question: Question | None) -> Graph:
    nodes = pull_nodes(link, projection, only, degree)
    if not projection.via:
        return named_graph(projection, nodes, pull_edges(link, projection, nodes))
    threads = (question or Question(k=1)).thread_count
    return named_graph(projection, nodes, pull_via_edges(link, projection, nodes, only is not None, threads))


def _has_group(graph: Graph, question: Question, size: int) -> bool:
    """If a group of this size is near the anchors, then so is any larger one, which is close-knit."""
    from kplex_graphdb.solve.find import Finding

    quick = dataclasses.replace(
        question, min_size=max(size, question.least_size), time_limit=_WITNESS_SECONDS, scheduler=None
    )
    return Finding(graph, quick).run().size > 0
