"""Reading a graph from a path or from a table in memory: parse it, add its table of nodes, and apply the filters."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from kplex_graphdb.data.graph import NamedGraph
from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.files.detect import detect
from kplex_graphdb.read.files.formats import parse
from kplex_graphdb.read.files.source import Source, open_source
from kplex_graphdb.read.filters.apply import as_graph
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.tables.frames import table_of
from kplex_graphdb.read.tables.graph import read_typed
from kplex_graphdb.read.tables.table import Table

T = TypeVar("T")


def read_file(path: str | os.PathLike[str], options: ReadOptions) -> NamedGraph:
    return read_as(path, options, lambda read: as_graph(read, options))


def read_as(path: str | os.PathLike[str], options: ReadOptions, finish: Callable[[Multigraph | Incidence], T]) -> T:
    """Parse the file and return `finish(parsed)`. The file stays open during that call, so it can read properties."""
    if not isinstance(path, str | os.PathLike):
        kind = type(path).__name__
        raise InputError(f"read_graph takes the path of a file, not {kind}. For a data frame, use Graph.from_table.")
    with open_source(path, options.encoding) as source:
        return source.read_with(lambda opened: finish(_with_any_nodes(partial(_parsed, opened), options)))


def _parsed(source: Source, options: ReadOptions) -> Multigraph | Incidence:
    found = parse(source, options.format or detect(source), options)
    return read_typed(found, options) if isinstance(found, Table) else found


def read_frame(given: Any, options: ReadOptions) -> NamedGraph:
    if isinstance(given, list) and not given:
        return as_graph(_with_any_nodes(lambda _: Multigraph.empty(), options), options)
    table = table_of(given, Messages("The table", "row"), "Graph.from_edges takes pairs, and read_graph takes a file.")
    return as_graph(_with_any_nodes(partial(read_typed, table), options), options)


def _with_any_nodes(
    read: Callable[[ReadOptions], Multigraph | Incidence], options: ReadOptions
) -> Multigraph | Incidence:
    if options.nodes is None:
        return read(options)
    from kplex_graphdb.read.nodes.join import with_nodes

    return with_nodes(read, options)
