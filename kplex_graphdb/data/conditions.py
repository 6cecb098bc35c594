"""A condition on a property, such as `rating >= 5`. It is parsed into data, and never run as Cypher."""

import math
import operator
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Any, Literal

from kplex_graphdb.errors import Message, refusal
from kplex_graphdb.support.cypher import checked_name, quote

Kind = Literal["text", "number", "boolean", "time", "other"]

ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?)?", re.ASCII)
NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_CONDITION = re.compile(r"(?:`((?:[^`]|``)+)`|([^\s`=!<>]+))\s*(!=|<=|>=|=|<|>)\s*([^\s=<>~].*)", re.DOTALL)
_OPERATORS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Condition:
    """A parsed condition. A text property is compared with `text`, and any other with `value` if their kinds match."""

    written: str  # the whole condition, as the user wrote it
    property: str
    operator: str
    text: str
    value: Any  # `text` parsed as a number, a boolean or a date-time with a zone, or else `text` itself
    is_quoted: bool

    def cypher_operator(self) -> str:
        return self.operator.replace("!=", "<>")

    def can_compare(self, kind: Kind) -> bool:
        return kind in ("text", kind_of(self.value))

    def holds(self, found: Any) -> bool:
        """Whether the property value `found` meets the condition. False if it is missing or cannot be compared."""
        if found is None or found != found or not self.can_compare(kind := kind_of(found)):
            return False
        return self.compare(found, self.text) if kind == "text" else self.compare(_comparable(found), self.value)

    def compare(self, left: Any, right: Any) -> Any:
        return _OPERATORS[self.operator](left, right)


def parse_condition(written: Any, option: Message) -> Condition:
    if not isinstance(written, str) or not (match := _CONDITION.fullmatch(written.strip())):
        cure = "OP is one of = != < <= > >=. Put a property with spaces in backticks, and the whole condition in quotes"
        raise refusal("{} takes PROPERTY OP VALUE, such as 'rating >= 5', not {!r}. {}.", option, written, cure)
    checked_name(written, "condition")
    text = match[4]
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    text = text[1:-1] if is_quoted else text
    name = match[2] or match[1].replace("``", "`")
    return Condition(written, name, match[3], text, _comparable(typed(text)), is_quoted)


def as_property(name: str) -> str:
    """The name as a condition must spell it."""
    return name if re.fullmatch(r"[^\s`=!<>]+", name) else quote(name)


def typed(text: str) -> Any:
    """Parse the text as a number, boolean, date or date-time. If it is none of those, return it unchanged."""
    if NUMBER.fullmatch(text):
        if text.lstrip("+-").isdecimal() and len(text) < 21 and -(2**63) <= int(text) < 2**63:
            return int(text)
        return float(text) if math.isfinite(float(text)) else text
    if ISO_TIME.fullmatch(text):
        try:
            moment = date.fromisoformat(text) if len(text) == len("2013-01-01") else datetime.fromisoformat(text)
        except ValueError:
            return text
        return text if _has_odd_zone(moment) else moment
    return {"true": True, "false": False}.get(text.lower(), text)


def kind_of(value: Any) -> Kind:
    if isinstance(value, str):
        return "text"
    if isinstance(value, int | float):
        return "boolean" if isinstance(value, bool) else "number"
    return "time" if isinstance(value, date) else "other"


def _comparable(value: Any) -> Any:
    """Turn a date into its midnight, and give a date-time without a zone UTC. Other values are unchanged."""
    if not isinstance(value, date):
        return value
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _has_odd_zone(moment: date) -> bool:
    """Whether the zone is over 18 hours from UTC, which Neo4j rejects, or could overflow Python's years 1 to 9999."""
    offset = moment.utcoffset() if isinstance(moment, datetime) else None
    return offset is not None and (abs(offset.total_seconds()) > 18 * 3600 or moment.year in (1, 9999))
