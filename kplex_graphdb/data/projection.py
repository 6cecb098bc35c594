"""The projection: which nodes and relationships of a database form the graph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS, Filters
from kplex_graphdb.data.options import Option, as_tuple, flag_of, option, require_count
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.cypher import OWN_LABELS, checked_name

DEFAULT_MAX_VIA_DEGREE = 1000


@dataclass(frozen=True)
class Projection:
    """Labels and types may be one name or several. A node or a relationship is included if it has any of them."""

    node_labels: tuple[str, ...] = option(
        (),
        Option(list[str], "LABEL", "Use the nodes with this label; repeatable (default: all nodes).", flag="--label"),
    )
    relationship_types: tuple[str, ...] = option(
        (),
        Option(
            list[str], "TYPE", "Use the relationships of this type; repeatable (default: all types).", flag="--rel-type"
        ),
    )
    key: str | None = option(
        None,
        Option(
            str,
            "PROPERTY",
            "The unique property that names each node in the output (default: elementId). "
            "In a file, a node attribute, or with --via a column.",
        ),
    )
    show: str | None = option(
        None, Option(str, "PROPERTY", "Also show this property beside each member, such as name.")
    )
    via: tuple[str, ...] = option(
        (),
        Option(
            list[str],
            "LABEL",
            "Link two nodes if they share a neighbour with this label, such as Phone, and ignore direct relationships. "
            "In a file, link them if they share a value in this column. Repeatable.",
        ),
    )
    min_shared: int | None = option(
        None,
        Option(
            int, "N", "With --via, link two nodes only if they have at least N shared nodes in common (default: 1)."
        ),
    )
    max_via_degree: int | None = option(
        None,
        Option(
            int,
            "N",
            "With --via, skip a shared node that more than N nodes have, such as an office's address "
            f"(default: {DEFAULT_MAX_VIA_DEGREE}).",
        ),
    )
    query: str | None = option(
        None,
        Option(
            str,
            "CYPHER",
            "Get the links from this read-only Cypher query instead of --label and --rel-type. "
            "Each row must return two nodes, as source and target.",
        ),
    )
    param: Mapping[str, Any] | None = option(
        None, Option(list[str], "NAME=JSON", "A parameter for --query, such as year=2020; repeatable.")
    )
    filters: Filters = NO_FILTERS

    def __post_init__(self) -> None:
        for field, what in (("node_labels", "label"), ("relationship_types", "relationship type"), ("via", "label")):
            object.__setattr__(self, field, _names(getattr(self, field), what))
        for name in (self.key, self.show):
            if name is not None:
                checked_name(name, "property name")
        for label in {*self.node_labels, *self.via} & set(OWN_LABELS):
            raise InputError(f"The label {label} marks stored results, which are never searched. Choose another.")
        if self.query is not None and (self.node_labels or self.relationship_types or self.via):
            raise InputError("--query already defines the whole graph. Leave out --label, --rel-type and --via.")
        if self.query is not None and self.filters:
            raise InputError("--query takes no filter. Put the conditions into the query's WHERE clause.")
        if self.param and self.query is None:
            raise InputError("--param sets a parameter of a query, so it needs --query.")
        if self.via and not self.node_labels:
            raise InputError("--via needs --label, to say which nodes to link through their shared nodes.")
        validate_via_options(self)

    @property
    def sole_label(self) -> str | None:
        return self.node_labels[0] if len(self.node_labels) == 1 else None


def validate_via_options(options: Any) -> None:
    """Check the options that go with `via`, and fill in their defaults."""
    if options.via:
        options.filters.refuse_counting_with_via()
    for name, default in (("min_shared", 1), ("max_via_degree", DEFAULT_MAX_VIA_DEGREE)):
        if (value := getattr(options, name)) is not None and not options.via:
            raise InputError(f"{flag_of(name)} needs --via.")
        require_count(name, value)
        if value is None and options.via:
            object.__setattr__(options, name, default)


def _names(given: str | Iterable[str] | None, what: str) -> tuple[str, ...]:
    """One name or several, as a tuple without repeats."""
    return tuple(dict.fromkeys(checked_name(name, what) for name in as_tuple(given)))
