"""Pulling the graph of a projection's labels and types, whole or in part."""

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.read.pull.edges import pull_edges
from kplex_graphdb.read.pull.keys import named_graph
from kplex_graphdb.read.pull.nodes import Ids, pull_nodes
from kplex_graphdb.read.pull.via import pull_via_edges


def pull_graph(
    connection: Connection, projection: Projection, threads: int, only: Ids | None = None, least_degree: int = 0
) -> NamedGraph:
    """All its nodes, or those of them that have one of these ids and this many relationships."""
    nodes = pull_nodes(connection, projection, only, least_degree)
    if projection.via:
        return named_graph(projection, nodes, pull_via_edges(connection, projection, nodes, only is not None, threads))
    return named_graph(projection, nodes, pull_edges(connection, projection, nodes))
