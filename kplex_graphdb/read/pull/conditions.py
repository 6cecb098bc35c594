"""Translating filter conditions to Cypher. The text has only the property's name: the value is sent as a parameter."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from kplex_graphdb.data.conditions import Condition, Kind
from kplex_graphdb.data.filters import Tally
from kplex_graphdb.data.projection import Projection
from kplex_graphdb.database.reader import Reader
from kplex_graphdb.read.filters.checks import check_comparable, unknown_property, warn_if_nothing_kept
from kplex_graphdb.read.filters.ranges import ranges_of
from kplex_graphdb.support.cypher import among, either_way, quote, statement

_SAMPLE = 1000
_TYPE = "replace(valueType(value), ' NOT NULL', '')"
_COMPARISONS = dict(re.findall(r"WHEN '(\S+)' THEN (.*)", statement("parts/compare")))  # by Cypher's operator
_KINDS: dict[str, Kind] = {
    "STRING": "text",
    "BOOLEAN": "boolean",
    **dict.fromkeys(("INTEGER", "FLOAT"), "number"),
    **dict.fromkeys(("DATE", "LOCAL DATETIME", "ZONED DATETIME"), "time"),
}


class Predicate(NamedTuple):
    text: str
    parameters: dict[str, Any]

    def __and__(self, other: "Predicate") -> "Predicate":
        return Predicate(f"{self.text} AND {other.text}", self.parameters | other.parameters)


ALWAYS = Predicate("true", {})


def all_hold(variable: str, conditions: Sequence[Condition]) -> Predicate:
    """A predicate that the node or relationship `variable` meets all the conditions."""
    tests, parameters = [], dict[str, str]()

    def constant(made_by: str, text: str) -> str:
        parameters[name := f"{variable}{len(parameters)}"] = text
        return f"{made_by}(${name})"

    def comparison(condition: Condition, made_by: str, low: str, high: str) -> str:
        x = f"{variable}.{quote(condition.property)}"
        terms = {"x": x, "range.low": constant(made_by, low), "range.high": constant(made_by, high)}
        return re.sub(r"[a-z.]+", lambda name: terms[name[0]], _COMPARISONS[condition.cypher_operator()])

    for condition in conditions:
        in_each_type = (comparison(condition, *each) for each in ranges_of(condition))
        tests.append(f"coalesce({', '.join(in_each_type)})")  # comparing with another type gives null
    return Predicate(" AND ".join(tests), parameters) if tests else ALWAYS


def is_member(variable: str, projection: Projection) -> Predicate:
    """A predicate that the node `variable` is in the projection: it has one of the labels and meets `--node-where`."""
    return Predicate(among(variable, projection.node_labels), {}) & all_hold(variable, projection.filters.node_where)


def check_conditions(reader: Reader, projection: Projection) -> None:
    """Raise if a condition's property does not exist or cannot be compared. It would silently keep nothing."""
    for name, unit in (("node_where", "node"), ("rel_where", "relationship")):
        for condition in getattr(projection.filters, name):
            scan = _scan(projection, name)
            values = f"{scan} WITH x.{quote(condition.property)} AS value WHERE value IS NOT NULL"
            examples = _examples(
                reader, f"{values} WITH value LIMIT {_SAMPLE} RETURN {_TYPE}, collect(DISTINCT toStringOrNull(value))"
            )
            if not examples:
                known = reader.column(f"{scan} WITH x LIMIT {10 * _SAMPLE} UNWIND keys(x) AS key RETURN DISTINCT key")
                raise unknown_property(name, condition, f"{unit} of this graph", known)
            if not any(map(condition.can_compare, examples)):
                examples = _examples(reader, f"{values} RETURN {_TYPE}, [min(toStringOrNull(value))]")
            check_comparable(name, condition, examples)


def warn_about_empty_filters(
    reader: Reader, projection: Projection, tallies: Sequence[Tally], is_partial: bool
) -> None:
    def keeps_any(name: str, condition: Condition) -> bool:
        test = all_hold("x", [condition])
        return bool(reader.records(f"{_scan(projection, name)} AND {test.text} RETURN 1 LIMIT 1", test.parameters))

    warn_if_nothing_kept(projection.filters, tallies, keeps_any, is_partial)


def _scan(projection: Projection, name: str) -> str:
    """A MATCH clause that binds `x` to each node or relationship that the filter `name` tests."""
    if name == "node_where":
        return f"MATCH (x) WHERE {among('x', projection.node_labels)}"
    pattern = f"(a){either_way(projection.relationship_types)}{'' if projection.via else '>'}(b)"
    ends = f"{among('a', projection.node_labels)} AND {among('b', projection.via or projection.node_labels)}"
    return f"MATCH {pattern} WITH a, r AS x, b WHERE {ends}"


def _examples(reader: Reader, text: str) -> dict[Kind, list[str]]:
    examples = defaultdict(list)
    for type_name, values in reader.records(text):
        examples[_KINDS.get(type_name, "other")].extend(values)
    return dict(examples)
