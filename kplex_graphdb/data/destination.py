"""Where and how a result is stored."""

from dataclasses import MISSING, dataclass

from kplex_graphdb.data.options import SEARCHES, Mode, Option, option
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.cypher import checked_name

_PROPERTY_HELP: dict[Mode, str] = {
    "find": "With --write, also set this property on each member to the rank of its first group. "
    "Dropping the run removes the property.",
    "communities": "With --write, also set this property on each node to its community's id. "
    "Dropping the run removes the property.",
}


@dataclass(frozen=True)
class Destination:
    name: str = option(
        MISSING,
        Option(
            str,
            "NAME",
            "Store the result in Neo4j as the run NAME, replacing any run of that name.",
            (*SEARCHES, "communities"),
            flag="--write",
        ),
    )
    member_label: bool = option(
        True,
        Option(
            bool,
            None,
            "With --write, do not add the label KPlexMember to the members.",
            SEARCHES,
            flag="--no-member-label",
        ),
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
