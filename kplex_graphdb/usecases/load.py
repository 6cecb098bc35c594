"""Load: read a file, and create the nodes and relationships that Neo4j does not have yet."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.read.graph import read_as
from kplex_graphdb.read.nodes.join import join
from kplex_graphdb.store.load import Added, LoadTarget, load, load_every_row, load_incidence, load_nodes
from kplex_graphdb.support.cypher import checked_name


class Loadable(NamedTuple):
    """A parsed file: its counts, and the function `into` that loads it into a database."""

    nodes: int
    edges: int
    into: Callable[[Connection, LoadTarget], Added]
    graph: NamedGraph | None = None  # set only if the load drops direction, repeated edges and loops
    values: int = 0  # how many of the nodes are a table's shared values
    properties: Mapping[str, Property] = {}  # those of a table of nodes,
    described: int = 0  # and how many nodes it has


def read_to_load(path: str | None, options: ReadOptions) -> Loadable:
    """Without a `path`, only the table of nodes is loaded."""
    if path is None:
        return _with_nodes(Multigraph.empty(), options)
    if options.nodes is None:
        return read_as(path, options.for_edges(), lambda read: _of_edges(read, options.every_row))
    return read_as(path, options.for_edges(), lambda read: _with_nodes(read, options.for_nodes()))


def _with_nodes(own: Multigraph | Incidence, options: ReadOptions) -> Loadable:
    read, table, positions = join(own, options, to_load=True)
    # The nodes that only the table has are created with their properties, after the edges.
    edges = _of_edges(replace(read, names=read.names[: len(own.names)]), options.every_row)
    properties = {checked_name(name, "property name"): each for name, each in table.properties.items()}
    properties = {name: each for name, each in properties.items() if each.is_filled().any()}

    def into(connection: Connection, target: LoadTarget) -> Added:
        added = edges.into(connection, target) if len(own.names) else Added(0, 0)
        return added._replace(nodes=added.nodes + load_nodes(connection, target, read.names[positions], properties))

    nodes = len(read.names) + edges.values
    return edges._replace(nodes=nodes, into=into, properties=properties, described=len(positions))


def _of_edges(read: Multigraph | Incidence, every_row: bool) -> Loadable:
    if isinstance(read, Incidence):
        return _of_incidence(read, every_row)
    if every_row:
        return _of_every_row(read)
    return Loadable(len(read.names), read.simple.edge_count, partial(load, graph=read.simple), read.simple)


def _of_every_row(read: Multigraph) -> Loadable:
    rows = read.distinct_edges()
    of_rows = {name: each.of(rows) for name, each in _all_of(read.edge_properties).items()}
    into = partial(
        load_every_row, nodes=read.names, ends=read.ends[rows], of_nodes=_all_of(read.node_properties), of_rows=of_rows
    )
    return Loadable(len(read.names), int(rows.sum()), into)


def _of_incidence(table: Incidence, every_row: bool) -> Loadable:
    values = sum(len(column.values) for column in table.columns)
    edges = sum(len(c.codes if every_row else table.pairs(c)) for c in table.columns)
    into = partial(load_incidence, table=table, of_rows=_all_of(table.properties) if every_row else None)
    return Loadable(len(table.names) + values, edges, into, values=values)


def _all_of(properties: Properties | None) -> dict[str, Property]:
    names = [name for name in properties.names if name and name not in properties.keys] if properties else []
    found = properties.read(names) if properties and names else []
    return {checked_name(name, "property name"): each for name, each in zip(names, found, strict=True)}
