"""The projection: which nodes and relationships of a database form the graph."""

import json
from collections.abc import Mapping
from typing import Any

from kplex_graphdb.data.filters import NO_FILTERS, Filters
from kplex_graphdb.data.option_types import SWITCH, OptionType, last_of_several, stored_name, stored_names, whole_number
from kplex_graphdb.data.options import Options, option
from kplex_graphdb.errors import InputError, mention, refusal
from kplex_graphdb.support.cypher import OWN_LABELS


class Linking(Options):
    """How nodes are named and linked. Neo4j and files share these options."""

    key: Any = option(stored_name("PROPERTY", "property name"), stored_in=1).described(
        "The unique property that names each node in the output (default: elementId). "
        "In a file, a node attribute, or with --via or --nodes a column."
    )
    show: Any = option(last_of_several(stored_name("PROPERTY", "property name")), stored_in=1).described(
        "Also show this property beside each member, such as name."
    )
    via: tuple[Any, ...] = option(
        stored_names("LABEL", "label"), default=(), stored_in=1, stored_as="viaLabels"
    ).described(
        "Link two nodes if they share a neighbour with this label, such as Phone, and ignore direct relationships. "
        "In a file, link them if they share a value in this column. Repeatable."
    )
    min_shared: int | None = option(whole_number("N", 1), default=1, needs="via", stored_in=1).described(
        "With --via, link two nodes only if they have at least N shared nodes in common (default: {default})."
    )
    max_via_degree: int | None = option(whole_number("N", 1), default=1000, needs="via", stored_in=1).described(
        "With --via, skip a shared node that more than N nodes have, such as an office's address (default: {default})."
    )
    weight: Any = option(stored_name("PROPERTY", "property name"), stored_in=2).described(
        "For communities: a link weighs the sum of this property over its relationships, or of this column over its "
        "rows. The third column of a file without a header is called weight."
    )
    weight_by_count: bool = option(SWITCH, default=False, stored_in=2).described(
        "For communities: a link weighs the number of its relationships or rows, or with --via of its shared nodes."
    )
    filters: Filters = NO_FILTERS

    @property
    def is_weighted(self) -> bool:
        return self.weight is not None or self.weight_by_count

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weight is not None and self.weight_by_count:
            raise refusal("<weight> and <weight_by_count> are two ways to weigh a link. Choose one.")
        if self.weight is not None and self.via:
            raise refusal("<weight> applies to direct relationships, which <via> ignores. Use <weight_by_count>.")
        if self.via and self.filters.counts_relationships:
            raise refusal(
                "{} applies to direct relationships, which <via> ignores. "
                "Leave it out, or use <min_shared> to require more shared nodes.",
                mention("mutual" if self.filters.mutual else "min_rels"),
            )


def _parameter(text: str) -> tuple[str, Any]:
    name, _, value = text.partition("=")
    try:
        return name, json.loads(value)
    except (ValueError, RecursionError):
        example = """year=2020 or 'city="Oslo"'"""
        raise refusal("<param> takes NAME=JSON, such as {}, not {!r}.", example, text) from None


class Projection(Linking):
    """Labels and types may be one name or several. A node or a relationship is included if it has any of them."""

    takes = ("node_labels", "relationship_types", *Linking.options(), "query", "param")

    node_labels: tuple[str, ...] = option(
        stored_names("LABEL", "label"), default=(), flag="--label", stored_in=1
    ).described("Use the nodes with this label; repeatable (default: all nodes).")
    relationship_types: tuple[str, ...] = option(
        stored_names("TYPE", "relationship type"), default=(), flag="--rel-type", stored_in=1
    ).described("Use the relationships of this type; repeatable (default: all types).")
    query: str | None = option(OptionType(str, "CYPHER"), key=None, stored_in=1).described(
        "Get the links from this read-only Cypher query instead of --label and --rel-type. "
        "Each row must return two nodes, as source and target."
    )
    param: Mapping[str, Any] | None = option(
        OptionType(list[str], "NAME=JSON", lambda _, given: given or None, lambda texts: dict(map(_parameter, texts))),
        needs="query",
        because="sets a parameter of a query",
        key=None,
    ).described("A parameter for --query, such as year=2020; repeatable.")

    def __post_init__(self) -> None:
        super().__post_init__()
        for label in {*self.node_labels, *self.via} & set(OWN_LABELS):
            raise InputError(f"The label {label} marks stored results, which are never searched. Choose another.")
        if self.query is not None and (self.node_labels or self.relationship_types or self.via):
            raise refusal(
                "<query> already defines the whole graph. Leave out <node_labels>, <relationship_types> and <via>."
            )
        if self.query is not None and self.filters:
            raise refusal("<query> takes no filter. Put the conditions into the query's WHERE clause.")
        if self.via and not self.node_labels:
            raise refusal("<via> needs <node_labels>, to say which nodes to link through their shared nodes.")

    @property
    def sole_label(self) -> str | None:
        return self.node_labels[0] if len(self.node_labels) == 1 else None
