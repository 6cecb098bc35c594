"""Pulling the graph of a projection's labels, types and filters, whole or in part."""

import dataclasses

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.filters.links import graph_of_relationships
from kplex_graphdb.read.pull.edges import pull_edges
from kplex_graphdb.read.pull.id_index import Ids
from kplex_graphdb.read.pull.keys import names_of, with_origin
from kplex_graphdb.read.pull.nodes import pull_nodes
from kplex_graphdb.read.pull.via import pull_via_links
from kplex_graphdb.read.weights import weighted


def pull_graph(
    reader: Reader, projection: Projection, threads: int, only: Ids | None = None, least_degree: int = 0
) -> NamedGraph:
    """Pull the projection's graph. `only` and `least_degree` limit its nodes, as in `pull_nodes`."""
    nodes, filters = pull_nodes(reader, projection, only, least_degree), projection.filters
    names, tallies = names_of(projection, nodes), filters.tally("node_where", "node", len(nodes.ids), nodes.tested)
    if projection.via:
        graph = pull_via_links(reader, projection, nodes, names, only is not None, threads)
    else:
        edges = pull_edges(reader, projection, nodes, names)
        tallies += filters.tally("rel_where", "relationship", edges.kept, edges.tested)
        graph = graph_of_relationships(names, edges.ends, filters, threads)
        graph = weighted(graph, edges.ends, edges.weights) if projection.is_weighted else graph
    return with_origin(dataclasses.replace(graph, tallies=[*tallies, *graph.tallies]), projection, nodes)
