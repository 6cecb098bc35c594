"""Converting a filter condition's value to each Neo4j type that it can be compared with.

In Cypher, ordering values of different types gives null. So a condition is tested once for each type, and holds if any
of the tests does.
"""

from datetime import UTC, date, timedelta, timezone
from typing import NamedTuple

from kplex_graphdb.data.conditions import Condition, kind_of

_WIDEST_OFFSET = timedelta(hours=18)


class Range(NamedTuple):
    """The values of one type that equal the condition's value. Smaller ones are below `low`, larger above `high`."""

    type: str  # the Cypher function that parses `low` and `high`, such as toInteger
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
    # A date equals a time only at midnight. For any other time the range is empty: `low` is the day after `high`.
    next_day = str(day + timedelta(1)) if day < date.max else "+10000-01-01"
    days = Range("date", str(day) if local.endswith("T00:00:00") else next_day, str(day))
    # Cypher orders date-times of the same instant by zone, from west to east, so the range spans all zones.
    is_far = day.year in (1, 9999)  # Python could overflow when it converts these years to another zone
    zones = [UTC, UTC] if is_far else [timezone(-_WIDEST_OFFSET), timezone(_WIDEST_OFFSET)]
    zoned = Range("datetime", *(moment.astimezone(zone).isoformat() for zone in zones))
    return [days, zoned, Range("localdatetime", local, local)]
