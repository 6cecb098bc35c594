"""Joining a table of nodes to the nodes of an edge file or of a table of accounts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_graphdb.data.incidence import Incidence
from kplex_graphdb.data.multigraph import Multigraph
from kplex_graphdb.data.names import name_array
from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.nodes.table import NodeTable, read_nodes
from kplex_graphdb.read.tables.spellings import as_seen, difference, folded, typed_names
from kplex_graphdb.support.did_you_mean import suggestion


class Joined(NamedTuple):
    read: Multigraph | Incidence  # the nodes that only the table has come last
    table: NodeTable
    positions: NDArray[np.intp]  # of the table's nodes


def with_nodes(parse: Callable[[ReadOptions], Multigraph | Incidence], options: ReadOptions) -> Multigraph | Incidence:
    """Return what `parse` reads, with the nodes, properties and captions of `--nodes`."""
    own = parse(options.for_edges())
    read, table, positions = join(own, options.for_nodes())
    properties = _JoinedProperties(table, positions, own.node_properties, len(read.names))
    captions = None if options.show is None else _captions(str(options.show), properties)
    return replace(read, node_properties=properties, captions=captions)


def _captions(show: str, properties: "_JoinedProperties") -> NDArray[Any]:
    """The column `show` of the table of nodes, or else of the table of accounts."""
    table, known = properties.table, {name.casefold(): name for name in properties.names}
    if table.captions is not None:
        captions = np.full(properties.count, None, object)
        captions[properties.positions] = table.captions
        return captions
    if show.casefold() not in known:
        raise table.messages.error(f"there is no column {show!r}. {suggestion(show, list(properties.names))}")
    [shown] = properties.read([known[show.casefold()]])
    return name_array(
        each if each is None or type(each) is int else str(each) for each in shown.values[shown.codes].tolist()
    )


def join(read: Multigraph | Incidence, options: ReadOptions, to_load: bool = False) -> Joined:
    """Names are matched as text, so that the 7 of one file is the "7" of another."""
    names = read.names.tolist()
    place = {as_seen(str(name)): at for at, name in enumerate(names)}
    table = read_nodes(options, place, to_load)
    kinds, ids = set(map(type, names)), table.ids.tolist()
    texts = [str(name).removesuffix(".0" if kinds == {int} else "") for name in ids]
    positions = np.array([place.get(as_seen(text), -1) for text in texts], np.intp)
    new = np.flatnonzero(positions < 0).tolist()
    if lacking := np.flatnonzero(np.bincount(positions[positions >= 0], minlength=len(names)) == 0).tolist():
        first = str(names[lacking[0]])
        alike = next((f" {difference(first, texts[at])}." for at in new if folded(texts[at]) == folded(first)), "")
        count = f"{len(lacking):,} of the {len(names):,} linked nodes, such as {names[lacking[0]]!r}"
        table.messages.note(f"there is no row for {count}. Those have no properties.{alike}")
    if not new:
        return Joined(read, table, positions)
    positions[new] = np.arange(len(new)) + len(names)
    as_text = [*map(str, names), *(texts[at] for at in new)]
    joined = as_text if kinds in ({int}, {str}) else names + table.ids[new].tolist()  # names keep one type
    return Joined(replace(read, names=typed_names(joined) if kinds == {int} else name_array(joined)), table, positions)


@dataclass
class _JoinedProperties(Properties):
    """The table's properties, and then those that the nodes have from their own file."""

    table: NodeTable
    positions: NDArray[np.intp]
    own: Properties | None
    count: int

    def __post_init__(self) -> None:
        self.names = list(dict.fromkeys([*self.table.columns, *(self.own.names if self.own else ())]))

    def read(self, names: Sequence[str]) -> list[Property]:
        return list(map(self._property, names))

    def _property(self, name: str) -> Property:
        if name in self.table.properties or self.own is None:
            return self.table.properties[name].first_of_each(self.positions, self.count)
        [own] = self.own.read([name])
        return own.first_of_each(np.arange(len(own.codes)), self.count)
