"""A condition's value in each type of Neo4j that it can be compared with.

Cypher gives null where it compares two types, so a condition holds if it holds in any of them.
"""

from datetime import UTC, date, timedelta, timezone
from typing import NamedTuple

from kplex_graphdb.data.conditions import Condition, kind_of

_WIDEST_OFFSET = timedelta(hours=18)


class Range(NamedTuple):
    """The values of one type that equal the condition's. Lesser ones are below `low`, and greater above `high`."""

    type: str  # the function of Cypher that makes the next two from their text
    low: str
    high: str


def ranges_of(condition: Condition) -> list[Range]:
    value, ranges = condition.value, [Range("toString", condition.text, condition.text)]
    if kind_of(value) == "time":
        return [*ranges, *_time_ranges(condition)]
    if isinstance(value, str):
        return ranges
    made_by = {bool: "toBoolean", int: "toInteger", float: "toFloat"}[type(value)]
    return [Range(made_by, repr(value).lower(), repr(value).lower()), *ranges]


def _time_ranges(condition: Condition) -> list[Range]:
    moment = condition.value.astimezone(UTC)
    local, day = moment.replace(tzinfo=None).isoformat(), moment.date()
    # No date equals a time that is not a midnight, so that range is empty.
    next_day = str(day + timedelta(1)) if day < date.max else "+10000-01-01"
    days = Range("date", str(day) if local.endswith("T00:00:00") else next_day, str(day))
    # Cypher orders the date-times of one instant by their zones, from west to east.
    is_far = day.year in (1, 9999)  # there Python cannot write it in another zone
    zones = [UTC, UTC] if is_far else [timezone(-_WIDEST_OFFSET), timezone(_WIDEST_OFFSET)]
    zoned = Range("datetime", *(moment.astimezone(zone).isoformat() for zone in zones))
    return [days, zoned, Range("localdatetime", local, local)]
