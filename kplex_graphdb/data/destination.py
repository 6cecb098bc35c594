"""Where and how a result is stored."""

from dataclasses import MISSING, dataclass

from kplex_graphdb.data.options import SEARCHES, Option, option
from kplex_graphdb.errors import InputError
from kplex_graphdb.support.cypher import checked_name


@dataclass(frozen=True)
class Destination:
    name: str = option(
        MISSING, Option(str, "NAME", "Store the result in Neo4j as the run NAME.", SEARCHES, flag="--write")
    )
    member_label: bool = option(
        True,
        Option(bool, None, "With --write, do not label the members KPlexMember.", SEARCHES, flag="--no-member-label"),
    )

    def __post_init__(self) -> None:
        if not isinstance(self.member_label, bool):
            raise InputError(f"member_label must be True or False, not {self.member_label!r}.")
        checked_name(self.name, "run name")
