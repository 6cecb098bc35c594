"""Where and how a result is stored."""

from kplex_graphdb.data.option_types import SWITCH, stored_name
from kplex_graphdb.data.options import Options, option


class Destination(Options):
    name: str = option(
        stored_name("NAME", "run name"),
        "Store the result in Neo4j as the run NAME, replacing any run of that name.",
        required=True,
        flag="--write",
        key=None,  # it is the procedure's first argument
        stored_in=1,
    )
    member_label: bool = option(
        SWITCH._replace(from_flag=lambda _: False),
        "With --write, do not add the label KPlexMember to the members.",
        default=True,
        needs="name",
        because="applies only to a stored run",
        flag="--no-member-label",
        stored_in=1,
    )
    property: str | None = option(
        stored_name("NAME", "property name"),
        "With --write, also set this property on each member to the rank of its first group. "
        "Dropping the run removes the property.",
        needs="name",
        because="applies only to a stored run",
        flag="--write-property",
        key="writeProperty",
        stored_in=2,
    )
