"""The filters that choose which nodes and relationships form the graph. They work alike on Neo4j and on files."""

from typing import Any, NamedTuple

from kplex_graphdb.data.conditions import Condition, parse_condition
from kplex_graphdb.data.option_types import SWITCH, OptionType, as_tuple, whole_number
from kplex_graphdb.data.options import Options, option
from kplex_graphdb.errors import Message


class Tally(NamedTuple):
    """How many items one filter kept and left out."""

    name: str  # a field of `Filters`
    value: Any  # as it was given: the conditions, True or a number
    unit: str  # what it counts: node, relationship, edge, row or link
    kept: int
    left_out: int


def _parsed(option: Message, given: Any) -> tuple[Condition, ...]:
    return tuple(parse_condition(each, option) for each in ((given,) if isinstance(given, dict) else as_tuple(given)))


_CONDITIONS = OptionType(list[str], "CONDITION", _parsed, plain=lambda condition: condition.written)


class Filters(Options):
    """The filters, applied in the order of the fields. Conditions may be passed as one string or several."""

    node_where: tuple[Condition, ...] = option(_CONDITIONS, default=(), stored_in=2).described(
        "Keep only the nodes that meet this condition, such as 'age >= 18'. If repeated, all must hold."
    )
    rel_where: tuple[Condition, ...] = option(_CONDITIONS, default=(), stored_in=2).described(
        "Keep only the relationships (or a file's rows) that meet this condition, such as 'since >= 2024-01-01'. "
        "If repeated, all must hold."
    )
    mutual: bool = option(SWITCH, default=False, stored_in=2).described(
        "Link two nodes only if relationships join them in both directions."
    )
    min_rels: int | None = option(whole_number("N", 1), stored_in=2).described(
        "Link two nodes only if at least N relationships join them (default: 1)."
    )

    def __bool__(self) -> bool:
        return any(self.as_given(name) is not None for name in self.options())

    @property
    def counts_relationships(self) -> bool:
        return self.mutual or self.min_rels is not None

    @property
    def least_relationships(self) -> int:
        """The minimum number of relationships between two nodes that can make a link."""
        return max(self.min_rels or 1, 1 + self.mutual)

    def tally(self, name: str, unit: str, kept: int, of: int) -> list[Tally]:
        """A list with the filter's `Tally`, given that it kept `kept` of `of` items. Empty if it is not in use."""
        return [Tally(name, value, unit, int(kept), int(of - kept))] if (value := self.as_given(name)) else []


NO_FILTERS = Filters()
