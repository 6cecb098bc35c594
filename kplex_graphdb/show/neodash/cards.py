"""Builds each kind of NeoDash card. A card's query is a statement in procedures/cypher/dashboard."""

import json
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from kplex_graphdb.support.cypher import statement

Card = dict[str, Any]

_ACCENT = "#0a6190"
_HEADING = {1000: (0, -122)}  # the position of a picture's heading, which is node 1000 in parts/drawing.cypher
# NeoDash's own layout makes a dense group unreadable, so each statement puts its nodes at these numbered positions.
# The circle's positions are evenly spaced in height, which makes it slightly pointed but keeps names from overlapping.
CIRCLE = {
    degree: (round(120 * math.sin(math.radians(degree))), round(100 - abs(degree - 180) / 0.9)) for degree in range(360)
}
COLUMNS = {120 * column + row: (x, 2 * row - 115) for column, x in enumerate((-90, 90)) for row in range(120)}


class Place(NamedTuple):
    """A card's position and size in a grid of 24 columns. NeoDash enforces a minimum width of 4 and height of 2."""

    x: int
    y: int
    width: int
    height: int


def _card(kind: str, title: str, name: str, place: Place, **settings: Any) -> Card:
    """A card that runs the statement `name`. Parameters get the prefix `neodash_`, since NeoDash passes no others."""
    text = re.sub(r"^ *//.*\n", "", statement(f"dashboard/{name}"), flags=re.MULTILINE).strip()
    query = re.sub(r"\$(run|node|choice)\b", r"$neodash_\1", text)
    card = {"id": name.replace("/", "-"), "title": title, "query": query, "type": kind}
    return card | place._asdict() | {"selection": {}, "settings": settings}


def _style(field: str, condition: str, value: str, what: str, colour: str) -> dict[str, str]:
    return {"field": field, "condition": condition, "value": value, "customization": what, "customizationValue": colour}


def run_selector(place: Place) -> Card:
    settings = {"type": "Custom Query", "entityType": "run", "parameterName": "neodash_run"}
    return _card("select", "Run", "runs", place, helperText="Choose, or type to search", **settings)


def search_box(place: Place) -> Card:
    """A free-text box, since a list of suggestions would still show the previous run's. Its query is never run."""
    settings = {"type": "Free Text", "entityType": "node", "parameterName": "neodash_node", "setParameterTimeout": 400}
    card = _card("select", "Find a member", "runs", place, helperText="Part of a name or key", **settings)
    return card | {"id": "search-box", "query": "RETURN true"}


def number(title: str, name: str, place: Place, **more: Any) -> Card:
    return _card("value", title, name, place, fontSize=52, color=_ACCENT, **more)


def text_card(title: str, name: str, place: Place, font_size: int = 16) -> Card:
    """A card of text. NeoDash does not wrap text, so the statement must insert its own line breaks."""
    return _card("value", title, name, place, fontSize=font_size)


def table(
    title: str,
    name: str,
    place: Place,
    widths: Sequence[int],
    empty: str,
    *,
    link: str | None = None,
    opens: str | None = None,
    faint: tuple[str, str] | None = None,
) -> Card:
    """A table card. `empty` is the message for no rows. Rows that match `faint`, a (column, text) pair, are grey.

    `link` names a column to colour as a link. A click on a row then sets `$choice` to the row's hidden column
    `__choice`, and goes to the page `opens` if one is given. The choice is an elementId, because NeoDash does not
    convert text and because an elementId matches nothing in another run.
    The click rules name no field, since NeoDash would turn that field into a button that is too tall for its row.
    """
    actions = [("set variable", "__choice", "choice")] if link else []
    actions += [("set page", opens, "")] if opens else []
    rules = [
        {"condition": "Click", "field": "", "customization": what, "value": value, "customizationValue": target}
        for what, value, target in actions
    ]
    styles = [_style(faint[0], "=", faint[1], "row color", "#eceff1")] if faint else []
    styles += [_style(link, "!=", "-", "cell text color", _ACCENT)] if link else []
    settings = {"compact": True, "columnWidths": json.dumps(widths), "noDataMessage": empty}
    return _card("table", title, name, place, actionsRules=rules, styleRules=styles, **settings)


def bars(title: str, name: str, place: Place, category: str, value: str, empty: str) -> Card:
    settings = {"hideSelections": True, "barValues": True, "positionLabel": "top", "labelRotation": 0, "barWidth": 1}
    frame = {"marginTop": 20, "marginBottom": 30, "marginLeft": 20, "displayYAxis": False, "displayYGridLines": False}
    styles = [_style(value, ">", "0", "bar color", "#5ba3c4")]
    card = _card("bar", title, name, place, noDataMessage=empty, styleRules=styles, **settings, **frame)
    return card | {"selection": {"index": category, "value": value, "key": "(none)"}}


def picture(title: str, name: str, place: Place, layout: dict[int, tuple[int, int]], empty: str) -> Card:
    """A graph card with a fixed layout. Its nodes are not database nodes, so inspecting and expanding are off."""
    look = {"nodeLabelFontSize": 5.5, "arrowLengthProp": 0, "hideSelections": True}
    fixed = {"frozen": True, "lockable": False, "nodePositions": layout | _HEADING}
    inert = {"showPropertiesOnClick": False, "enableExploration": False}
    card = _card("graph", title, name, place, noDataMessage=empty, fullscreenEnabled=True, **look, **fixed, **inert)
    return card | {"selection": {"Dot": "name"}}
