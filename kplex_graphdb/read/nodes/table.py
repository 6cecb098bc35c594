"""Reading a table of nodes: their ids, and the properties that are asked for."""

from collections.abc import Collection
from functools import partial
from typing import Any, NamedTuple

from numpy.typing import NDArray

from kplex_graphdb.data.properties import Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.errors import InputError
from kplex_graphdb.read.messages import Messages
from kplex_graphdb.read.nodes.id_column import id_column
from kplex_graphdb.read.nodes.layout import read_table
from kplex_graphdb.read.tables.columns import Columns
from kplex_graphdb.read.tables.decode import decode
from kplex_graphdb.read.tables.graph import captions_of, mention_skipped
from kplex_graphdb.read.tables.table import Table


class NodeTable(NamedTuple):
    messages: Messages
    ids: NDArray[Any]
    columns: list[str]  # the names of all
    properties: dict[str, Property]  # those that were read, with a value for each id
    captions: NDArray[Any] | None


def read_nodes(options: ReadOptions, names: Collection[str], to_load: bool = False) -> NodeTable:
    """`names` are the nodes of the edges, as text. To load a table, all its properties are read."""
    tested = [condition.property for condition in options.filters.node_where]
    columns = [str(name) for name in (options.key, options.show, *tested) if name is not None]
    return read_table(options, names, columns, partial(_nodes_of, options=options, names=names, to_load=to_load))


def _nodes_of(table: Table, options: ReadOptions, names: Collection[str], to_load: bool) -> NodeTable:
    # With --via, --key and --show may be columns of the other table alone. For a load, --key also names a property.
    key = id_column(table, names, _column(table, options.key, is_optional=bool(options.via) or to_load))
    shown = _column(table, options.show, is_optional=bool(options.via))
    numbered = table.numbered([[key]] if shown is None else [[key], [shown]])
    ids = decode(table, [key], *numbered[0], is_key=True)
    mention_skipped(table, ids, [key])
    columns, owners, count = Columns(table, [key], ids.rows), ids.codes[:, 0], len(ids.values)
    tested = {condition.property.casefold() for condition in options.filters.node_where}
    others = [name for name in columns.names if name not in columns.keys] if to_load or count < len(owners) else []
    wanted = [name for name in columns.names if name in others or name.casefold() in tested]
    properties = dict(zip(wanted, columns.read(wanted) if wanted else [], strict=True))
    for name in others:
        if (disagrees := properties[name].disagrees(owners, count)).any():
            row = int(disagrees.argmax())
            problem = f"the node {ids.values[owners[row]]} has an earlier row with another {name}. Keep only one."
            raise table.messages.error(
                problem, table.line_of(row if isinstance(ids.rows, slice) else int(ids.rows[row]))
            )
    of_nodes = {name: each.first_of_each(owners, count) for name, each in properties.items()}
    captions = None if shown is None else captions_of(table, shown, *numbered[1], ids)
    return NodeTable(table.messages, ids.values, list(columns.names), of_nodes, captions)


def _column(table: Table, name: str | int | None, is_optional: bool) -> int | None:
    if name is None or (is_optional and str(name).isdecimal()):
        return None
    try:
        return table.column(name)
    except InputError:
        if is_optional:
            return None
        raise
