"""NeoDash's kinds of card, each filled from a statement in procedures/cypher/dashboard."""

import json
import math
import posixpath
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from kplex_graphdb.support.cypher import statement

Card = dict[str, Any]

_ACCENT = "#0a6190"
_HEADING = {1000: (0, -122)}  # the place that parts/drawing.cypher gives it
# NeoDash's own layout draws a dense group as a knot. So a statement puts each node at one of these numbered places.
# The circle is a little pointed, with its places at even heights, so that names do not run into each other.
CIRCLE = {
    degree: (round(120 * math.sin(math.radians(degree))), round(100 - abs(degree - 180) / 0.9)) for degree in range(360)
}
COLUMNS = {120 * column + row: (x, 2 * row - 115) for column, x in enumerate((-90, 90)) for row in range(120)}


class Place(NamedTuple):
    """In a grid of 24 columns. NeoDash widens a card to 4 and heightens it to 2."""

    x: int
    y: int
    width: int
    height: int


def _text(name: str) -> str:
    """A statement without its comments, and with the statement of that path in place of each `{{path}}`."""
    text = re.sub(r"^ *//.*\n", "", statement(posixpath.normpath(f"dashboard/{name}")), flags=re.MULTILINE)
    return re.sub(r"\{\{([\w./-]+)\}\}", lambda match: _text(match[1]), text).strip()


def _card(kind: str, title: str, name: str, place: Place, **settings: Any) -> Card:
    """NeoDash passes on only parameters whose names start with `neodash_`."""
    query = re.sub(r"\$(run|node|choice)\b", r"$neodash_\1", _text(name))
    card = {"id": name.replace("/", "-"), "title": title, "query": query, "type": kind}
    return card | place._asdict() | {"selection": {}, "settings": settings}


def _style(field: str, condition: str, value: str, what: str, colour: str) -> dict[str, str]:
    return {"field": field, "condition": condition, "value": value, "customization": what, "customizationValue": colour}


def run_selector(place: Place) -> Card:
    settings = {"type": "Custom Query", "entityType": "run", "parameterName": "neodash_run"}
    return _card("select", "Run", "runs", place, helperText="Choose, or type to search", **settings)


def search_box(place: Place) -> Card:
    """Free text, since a list of suggestions would keep those of the run before. Its query is never run."""
    settings = {"type": "Free Text", "entityType": "node", "parameterName": "neodash_node", "setParameterTimeout": 400}
    card = _card("select", "Find a member", "runs", place, helperText="Name or key, or a part", **settings)
    return card | {"id": "search-box", "query": "RETURN true"}


def number(title: str, name: str, place: Place, **more: Any) -> Card:
    return _card("value", title, name, place, fontSize=52, color=_ACCENT, **more)


def words(title: str, name: str, place: Place, font_size: int = 16) -> Card:
    """NeoDash does not wrap them, so the statement breaks the lines."""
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
    """With a `link` column, a click on a row chooses its hidden column `__choice`, and goes to the page `opens`.

    That choice is an elementId. So it is text, which NeoDash leaves alone, and it means nothing in another run.
    The rules name no field, since NeoDash would make that a button, which is too high for its row.
    Rows are `faint` where that column has that text.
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
    """Its nodes are not the database's, so there is nothing to inspect or to expand."""
    look = {"nodeLabelFontSize": 5.5, "arrowLengthProp": 0, "hideSelections": True}
    fixed = {"frozen": True, "lockable": False, "nodePositions": layout | _HEADING}
    inert = {"showPropertiesOnClick": False, "enableExploration": False}
    card = _card("graph", title, name, place, noDataMessage=empty, fullscreenEnabled=True, **look, **fixed, **inert)
    return card | {"selection": {"Dot": "name"}}
