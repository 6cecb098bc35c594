"""Which nodes and relationships count, and how many it takes to make a link. They mean the same for every source."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from kplex_graphdb.data.conditions import Condition, parse_condition
from kplex_graphdb.data.options import MAX_NUMBER, Option, option
from kplex_graphdb.errors import InputError


class Tally(NamedTuple):
    """What one filter did."""

    name: str  # a field of `Filters`
    value: Any  # as it was given: the conditions, True or a number
    unit: str  # what it counts: node, relationship, edge, row or link
    kept: int
    left_out: int


@dataclass(frozen=True)
class Filters:
    """Conditions may be given as text: one, or several. They apply in the order of the fields."""

    node_where: tuple[Condition, ...] = option(
        (), Option(list[str], "CONDITION", "Keep the nodes for which this holds, such as 'age >= 18'; repeatable.")
    )
    rel_where: tuple[Condition, ...] = option(
        (), Option(list[str], "CONDITION", "Keep such relationships or rows, as in 'since >= 2024-01-01'; repeatable.")
    )
    mutual: bool = option(False, Option(bool, None, "Link two nodes only if a relationship runs each way."))
    min_rels: int | None = option(None, Option(int, "N", "Link two nodes only if N relationships or more join them."))

    def __post_init__(self) -> None:
        for name in ("node_where", "rel_where"):
            given = getattr(self, name)
            listed = given if isinstance(given, Iterable) and not isinstance(given, str | bytes | dict) else [given]
            parsed = () if given is None else tuple(parse_condition(each, flag_of(name)) for each in listed)
            object.__setattr__(self, name, parsed)
        if not isinstance(self.mutual, bool):
            raise InputError(f"mutual must be True or False, not {self.mutual!r}.")
        if self.min_rels is not None and (type(self.min_rels) is not int or not 1 <= self.min_rels <= MAX_NUMBER):
            raise InputError(f"--min-rels must be a whole number from 1 to {MAX_NUMBER:,}, not {self.min_rels!r}.")

    def __bool__(self) -> bool:
        return bool(self.node_where or self.rel_where or self.counts_relationships)

    @property
    def counts_relationships(self) -> bool:
        return self.mutual or self.min_rels is not None

    @property
    def least_relationships(self) -> int:
        """That a link needs."""
        return max(self.min_rels or 1, 1 + self.mutual)

    def as_given(self, name: str) -> Any:
        """One filter as plain data; None if it is not in use."""
        value = getattr(self, name)
        return ([condition.written for condition in value] if isinstance(value, tuple) else value) or None

    def tally(self, name: str, unit: str, kept: int, of: int) -> list[Tally]:
        """Empty if that filter is not in use."""
        return [Tally(name, value, unit, int(kept), int(of - kept))] if (value := self.as_given(name)) else []

    def refuse_counting_with_via(self) -> None:
        if self.counts_relationships:
            raise InputError(
                f"{'--mutual' if self.mutual else '--min-rels'} is about direct relationships, which --via ignores. "
                "Leave it out, or ask for more in common with --min-shared."
            )


NO_FILTERS = Filters()


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")
