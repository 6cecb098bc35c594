"""Pull: plan how much of a projection a question needs, and fetch that."""

import dataclasses

from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.origin import Scope
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.question import CommandLineName, Question, core_count
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.database.idle_transaction import with_stable_ids
from kplex_graphdb.read.pull.catalogue import check_names
from kplex_graphdb.read.pull.custom_query import pull_by_query
from kplex_graphdb.read.pull.graph import pull_graph
from kplex_graphdb.read.pull.look_up import as_stored, find_anchors
from kplex_graphdb.read.pull.neighbourhood import neighbourhood
from kplex_graphdb.store.write_run import check_replaceable
from kplex_graphdb.usecases.write import require_writable

_WITNESS_SECONDS = 1


def pull_to_answer(
    connection: Connection, projection: Projection, question: Question, destination: Destination | None
) -> tuple[NamedGraph, Question]:
    """If the answer is to be stored and could not be, that is said now, and not after a long search."""
    if destination is not None:
        connection.read(lambda tx: check_replaceable(tx, destination.name))
    question = _with_stored_names(connection, projection, question)
    graph = pull(connection, projection, question)
    if destination is not None:
        require_writable(graph)
    return graph, question


def _with_stored_names(connection: Connection, projection: Projection, question: Question) -> Question:
    """The question with each name from the command line as the database has it, text or number."""
    names = (as_stored(connection, projection, n) if isinstance(n, CommandLineName) else n for n in question.containing)
    return dataclasses.replace(question, containing=list(names))


def pull(connection: Connection, projection: Projection, question: Question | None = None) -> NamedGraph:
    """The whole projection, or as much of it as the question provably needs."""
    return with_stable_ids(connection, lambda: _pull(connection, projection, question))


def _pull(connection: Connection, projection: Projection, question: Question | None) -> NamedGraph:
    check_names(connection, projection)
    if projection.query is not None:
        return pull_by_query(connection, projection)
    if question is None or question.mode == "reduce":  # which reports how much of the whole it removed
        return pull_graph(connection, projection, core_count())
    model, k, least, threads = question.definition, question.k, question.least_size, question.thread_count
    connected_from = model.connected_from(k)
    if question.containing and (least >= connected_from or question.top is None):
        anchors = find_anchors(connection, projection, question.containing)
        graph = pull_graph(
            connection, projection, threads, neighbourhood(connection, projection, anchors, model.hops(k))
        )
        if least >= connected_from or _has_group(graph, question, connected_from - 1):
            return dataclasses.replace(graph, scope=Scope(question, max(least, connected_from), witnessed=True))
    # A member of a group of q has q - gap neighbours, and so at least as many relationships.
    degree = least - model.gaps(k).degree if model.gaps and not projection.via and not question.containing else 0
    graph = pull_graph(connection, projection, threads, least_degree=degree)
    return dataclasses.replace(graph, scope=Scope(question, least) if degree > 0 else None)


def _has_group(graph: NamedGraph, question: Question, size: int) -> bool:
    """If a group of this size is near the anchors, then so is any larger one, which is connected."""
    from kplex_graphdb.usecases.find import Solver

    quick = dataclasses.replace(
        question, min_size=max(size, question.least_size), time_limit=_WITNESS_SECONDS, scheduler=None
    )
    return Solver(graph, quick).solve().size > 0
