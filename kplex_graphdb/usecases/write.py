"""Write: store an answer beside the graph that it came from."""

import dataclasses

from kplex_graphdb.data.answer import Answer
from kplex_graphdb.data.destination import Destination
from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.run import run_of
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.errors import InputError
from kplex_graphdb.store.write_parameters import WriteParameters, community_members, write_parameters
from kplex_graphdb.store.write_run import write_run

MAX_GROUP_SIZE = 10_000  # each member stores the members that it is not linked to, so storage can be quadratic


def write(connection: Connection, answer: Answer, destination: Destination) -> None:
    write_run(connection, prepare_write(answer, destination))


def prepare_write(answer: Answer, destination: Destination) -> WriteParameters:
    require_writable(answer.graph)
    if answer.size > MAX_GROUP_SIZE:
        raise InputError(f"A group of {answer.size:,} is too large to store; the limit is {MAX_GROUP_SIZE:,}.")
    # The anchors are stored in the graph's order.
    question = dataclasses.replace(answer.question, containing=answer.graph.names[sorted(answer.anchors)].tolist())
    run = dataclasses.replace(run_of(answer), question=question)
    return write_parameters(run, destination, list(community_members(answer)))


def require_writable(graph: NamedGraph) -> None:
    if graph.origin is None:
        raise InputError("Only a graph from `project` can be written back. Load the file into Neo4j first.")
    if graph.origin.empty_with_unknown_names:
        raise InputError(
            "The query gave no edges, and it names a label, type or property that the database does not have. "
            "Nothing was written, so any run of that name is kept. Check the query's spelling."
        )
