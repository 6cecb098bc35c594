"""The filters that choose which nodes and relationships form the graph. They work alike on Neo4j and on files."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from kplex_graphdb.data.conditions import Condition, parse_condition
from kplex_graphdb.data.options import Option, as_tuple, flag_of, option, require_count
from kplex_graphdb.errors import InputError


class Tally(NamedTuple):
    """How many items one filter kept and left out."""

    name: str  # a field of `Filters`
    value: Any  # as it was given: the conditions, True or a number
    unit: str  # what it counts: node, relationship, edge, row or link
    kept: int
    left_out: int


@dataclass(frozen=True)
class Filters:
    """The filters, applied in the order of the fields. Conditions may be passed as one string or several."""

    node_where: tuple[Condition, ...] = option(
        (),
        Option(
            list[str],
            "CONDITION",
            "Keep only the nodes that meet this condition, such as 'age >= 18'. If repeated, all must hold.",
        ),
    )
    rel_where: tuple[Condition, ...] = option(
        (),
        Option(
            list[str],
            "CONDITION",
            "Keep only the relationships (or a file's rows) that meet this condition, such as 'since >= 2024-01-01'. "
            "If repeated, all must hold.",
        ),
    )
    mutual: bool = option(
        False, Option(bool, None, "Link two nodes only if relationships join them in both directions.")
    )
    min_rels: int | None = option(
        None, Option(int, "N", "Link two nodes only if at least N relationships join them (default: 1).")
    )

    def __post_init__(self) -> None:
        for name in ("node_where", "rel_where"):
            given = getattr(self, name)
            listed = (given,) if isinstance(given, dict) else as_tuple(given)
            object.__setattr__(self, name, tuple(parse_condition(each, flag_of(name)) for each in listed))
        if not isinstance(self.mutual, bool):
            raise InputError(f"mutual must be True or False, not {self.mutual!r}.")
        require_count("min_rels", self.min_rels)

    def __bool__(self) -> bool:
        return bool(self.node_where or self.rel_where or self.counts_relationships)

    @property
    def counts_relationships(self) -> bool:
        return self.mutual or self.min_rels is not None

    @property
    def least_relationships(self) -> int:
        """The minimum number of relationships between two nodes that can make a link."""
        return max(self.min_rels or 1, 1 + self.mutual)

    def as_given(self, name: str) -> Any:
        """The value of the filter `name` as the user gave it, or None if the filter is not in use."""
        value = getattr(self, name)
        return ([condition.written for condition in value] if isinstance(value, tuple) else value) or None

    def tally(self, name: str, unit: str, kept: int, of: int) -> list[Tally]:
        """A list with the filter's `Tally`, given that it kept `kept` of `of` items. Empty if it is not in use."""
        return [Tally(name, value, unit, int(kept), int(of - kept))] if (value := self.as_given(name)) else []

    def refuse_counting_with_via(self) -> None:
        if self.counts_relationships:
            raise InputError(
                f"{'--mutual' if self.mutual else '--min-rels'} applies to direct relationships, which --via ignores. "
                "Leave it out, or use --min-shared to require more shared nodes."
            )


NO_FILTERS = Filters()
