"""Where and how a result is stored."""

from functools import partial

from kplex_graphdb.data.option_types import SWITCH, stored_name
from kplex_graphdb.data.options import Options, option

_with_a_name = partial(option, needs="name", because="applies only to a stored run")


class Destination(Options):
    """The name has no key, since it is a procedure's first argument."""

    name: str = option(stored_name("NAME", "run name"), required=True, flag="--write", key=None, stored_in=1).described(
        "Store the result in Neo4j as the run NAME, replacing any run of that name."
    )
    member_label: bool = _with_a_name(
        SWITCH._replace(from_flag=lambda _: False), default=True, flag="--no-member-label", stored_in=1
    ).described("With --write, do not add the label KPlexMember to the members.")
    property: str | None = _with_a_name(
        stored_name("NAME", "property name"), flag="--write-property", key="writeProperty", stored_in=2
    ).described(
        "With --write, also set this property on each member to the rank of its first group. "
        "Dropping the run removes the property."
    )
