"""Collects attribute values while a file is parsed, and provides them as `Properties`."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from kplex_graphdb.data.properties import Properties, Property
from kplex_graphdb.data.read_options import ReadOptions
from kplex_graphdb.read.cells import property_of


class AttributeValues(Properties):
    """The attribute values of all nodes, or of all edges.

    Only the weight and what a filter tests are stored, unless `options.every_row` is set (as for `kplex load`).
    """

    def __init__(self, options: ReadOptions, of_nodes: bool = False, is_typed: bool = False) -> None:
        conditions = options.filters.node_where if of_nodes else options.filters.rel_where
        tested = {condition.property.casefold() for condition in conditions}
        if options.keeps_rows and not of_nodes:  # `undirected_if_symmetric` compares the attribute `weight`
            tested |= {"weight", str(options.weight or "weight").casefold()}
        self._wanted = None if options.every_row else tested
        self._is_typed, self._values = is_typed, dict[str, dict[Hashable, Any]]()
        self.defaults: dict[str, Any] = {}
        self.owners: Sequence[Hashable] = ()  # the node ids or the edge numbers, in order; set after parsing

    @property
    def are_wanted(self) -> bool:
        return self._wanted is None or bool(self._wanted)

    @property
    def names(self) -> list[str]:  # type: ignore[override]
        return list(self._values | self.defaults)

    def add(self, owner: Hashable, name: str, value: Any) -> None:
        values = self._values.setdefault(name, {})
        if self._wanted is None or name.casefold() in self._wanted:
            values.setdefault(owner, value)

    def numbered(self, edges: int) -> "AttributeValues":
        """Record that the values belong to the edges 0 to `edges - 1`, and return self."""
        self.owners = range(edges)
        return self

    def read(self, names: Sequence[str]) -> list[Property]:
        columns = ((self._values.get(name, {}), self.defaults.get(name)) for name in names)
        return [
            property_of((values.get(owner, default) for owner in self.owners), self._is_typed)
            for values, default in columns
        ]


def weights_of(cells: Iterable[str | None], options: ReadOptions) -> AttributeValues:
    """Return the cells of a matrix, one for each edge, as the edge attribute `weight`."""
    weights, edges = AttributeValues(options), 0
    for edges, cell in enumerate(cells if weights.are_wanted else (), 1):
        if cell is not None:
            weights.add(edges - 1, "weight", cell)
    return weights.numbered(edges)
