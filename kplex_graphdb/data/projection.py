"""Which part of a database is the graph."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS, Filters
from kplex_graphdb.data.options import MAX_NUMBER, Option, option
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.cypher import OWN_LABELS, checked_name

DEFAULT_MAX_VIA_DEGREE = 1000


@dataclass(frozen=True)
class Projection:
    """Labels and types may be given as one name or several. A node or a relationship needs any one of them."""

    node_labels: tuple[str, ...] = option(
        (), Option(list[str], "LABEL", "Nodes to take; repeatable (default: all).", flag="--label")
    )
    relationship_types: tuple[str, ...] = option(
        (), Option(list[str], "TYPE", "Relationships to take; repeatable (default: all).", flag="--rel-type")
    )
    key: str | None = option(
        None, Option(str, "PROPERTY", "The unique property, column or attribute that names nodes (default: elementId).")
    )
    show: str | None = option(None, Option(str, "PROPERTY", "A caption to show beside each member."))
    via: tuple[str, ...] = option(
        (),
        Option(
            list[str],
            "LABEL",
            "Link nodes that share a neighbour with this label, or a value in this column; repeatable.",
        ),
    )
    min_shared: int | None = option(None, Option(int, "N", "They must share N of those (default: 1)."))
    max_via_degree: int | None = option(
        None, Option(int, "N", f"Skip one that more than N share (default: {DEFAULT_MAX_VIA_DEGREE}).")
    )
    query: str | None = option(None, Option(str, "CYPHER", "Read-only Cypher that returns nodes as source and target."))
    param: Mapping[str, Any] | None = option(
        None, Option(list[str], "NAME=JSON", "A parameter of --query; repeatable.")
    )
    filters: Filters = NO_FILTERS

    def __post_init__(self) -> None:
        for field, what in (("node_labels", "label"), ("relationship_types", "relationship type"), ("via", "label")):
            object.__setattr__(self, field, _names(getattr(self, field), what))
        for name in (self.key, self.show):
            if name is not None:
                checked_name(name, "property name")
        for label in {*self.node_labels, *self.via} & set(OWN_LABELS):
            raise InputError(f"The label {label} marks stored results, which are never searched. Name one of yours.")
        if self.query is not None and (self.node_labels or self.relationship_types or self.via):
            raise InputError("--query chooses the graph by itself. Leave out --label, --rel-type and --via.")
        if self.query is not None and self.filters:
            raise InputError("--query chooses the graph by itself, and takes no filter. Put the conditions into it.")
        if self.param and self.query is None:
            raise InputError("--param gives a value to --query, and there is none.")
        if self.via and not self.node_labels:
            raise InputError("--via needs --label, to say which nodes are linked through the shared ones.")
        settle_sharing(self)


def settle_sharing(options: Any) -> None:
    """Check the options that go with `via`, and fill in their defaults."""
    if options.via:
        options.filters.refuse_counting_with_via()
    for name, default in (("min_shared", 1), ("max_via_degree", DEFAULT_MAX_VIA_DEGREE)):
        value, flag = getattr(options, name), "--" + name.replace("_", "-")
        if value is not None and not options.via:
            raise InputError(f"{flag} needs --via.")
        if value is not None and (type(value) is not int or not 1 <= value <= MAX_NUMBER):
            raise InputError(f"{flag} must be a whole number from 1 to {MAX_NUMBER:,}, not {value!r}.")
        if value is None and options.via:
            object.__setattr__(options, name, default)


def _names(given: str | Iterable[str] | None, what: str) -> tuple[str, ...]:
    """One name or several, as a tuple without repeats."""
    names: Iterable[Any] = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return () if given is None else tuple(dict.fromkeys(checked_name(name, what) for name in names))
