"""Load: read a file, and create the nodes and relationships that Neo4j does not have yet."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import EMPTY, Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.database.connection import Connection
from kplex_graphdb.read.files.formats import read_as
from kplex_graphdb.store.load import Added, LoadTarget, load, load_every_row, load_incidence
from kplex_graphdb.support.cypher import checked_name


class Loadable(NamedTuple):
    """A parsed file: its counts, and the function `into` that loads it into a database."""

    nodes: int
    edges: int
    into: Callable[[Connection, LoadTarget], Added]
    graph: NamedGraph | None = None  # set only if the load drops direction, repeated edges and loops
    values: int = 0  # how many of the nodes are a table's shared values


def read_to_load(path: str, options: ReadOptions) -> Loadable:
    def finish(read: Multigraph | Incidence) -> Loadable:
        if isinstance(read, Incidence):
            return _of_incidence(read, options.every_row)
        if options.every_row:
            return _of_every_row(read)
        return Loadable(len(read.names), read.simple.edge_count, partial(load, graph=read.simple), read.simple)

    return read_as(path, options, finish)


def _of_every_row(read: Multigraph) -> Loadable:
    rows = read.distinct_edges()
    of_rows = {name: each.of(rows) for name, each in _all_of(read.edge_properties).items()}
    into = partial(
        load_every_row, nodes=read.names, ends=read.ends[rows], of_nodes=_all_of(read.node_properties), of_rows=of_rows
    )
    return Loadable(len(read.names), int(rows.sum()), into)


def _of_incidence(table: Incidence, every_row: bool) -> Loadable:
    values = sum(len(column.values) for column in table.columns)
    edges = sum(int((c.codes != EMPTY).sum()) if every_row else len(table.pairs(c)) for c in table.columns)
    into = partial(load_incidence, table=table, of_rows=_all_of(table.properties) if every_row else None)
    return Loadable(len(table.keys) + values, edges, into, values=values)


def _all_of(properties: Properties | None) -> dict[str, Property]:
    names = [name for name in properties.names if name and name not in properties.keys] if properties else []
    found = properties.read(names) if properties and names else []
    return {checked_name(name, "property name"): each for name, each in zip(names, found, strict=True)}
