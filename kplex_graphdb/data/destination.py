"""Where and how a result is stored."""

from dataclasses import MISSING, dataclass

from kplex_graphdb.data.options import SEARCHES, Mode, Option, option
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.cypher import checked_name

_PROPERTY_HELP: dict[Mode, str] = {
    "find": "With --write, also set this property to a member's first group's rank. It goes with the run.",
    "communities": "With --write, also set this property of each node to its community's id. It goes with the run.",
}


@dataclass(frozen=True)
class Destination:
    name: str = option(
        MISSING,
        Option(str, "NAME", "Store the result in Neo4j as the run NAME.", (*SEARCHES, "communities"), flag="--write"),
    )
    member_label: bool = option(
        True,
        Option(bool, None, "With --write, do not label the members KPlexMember.", SEARCHES, flag="--no-member-label"),
    )
    property: str | None = option(
        None, Option(str, "NAME", _PROPERTY_HELP, tuple(_PROPERTY_HELP), flag="--write-property", key="writeProperty")
    )

    def __post_init__(self) -> None:
        if not isinstance(self.member_label, bool):
            raise InputError(f"member_label must be True or False, not {self.member_label!r}.")
        checked_name(self.name, "run name")
        if self.property is not None:
            checked_name(self.property, "property name")
