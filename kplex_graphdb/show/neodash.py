"""A NeoDash 2.4 dashboard. It holds no results: its queries read the live database."""

import re
from typing import Any

from kplex_graphdb.data.projection import Projection
from kplex_graphdb.data.run import Run
from kplex_graphdb.support.cypher import statement


def _query(name: str) -> str:
    """NeoDash passes on only parameters whose names start with `neodash_`."""
    text = re.sub(r"^ *//.*\n", "", statement(name), flags=re.MULTILINE)
    return re.sub(r"\$(run|node)\b", r"$neodash_\1", text).strip()


def _card(title: str, kind: str, query: str, place: tuple[int, int, int, int], **more: Any) -> dict[str, Any]:
    card = {"id": query.replace("/", "-"), "title": title, "query": _query(query), "type": kind}
    return (
        card | dict(zip(("x", "y", "width", "height"), place, strict=True)) | {"selection": {}, "settings": {}} | more
    )


def _selector(title: str, query: str, parameter: str, place: tuple[int, int, int, int]) -> dict[str, Any]:
    settings = {"type": "Custom Query", "entityType": parameter, "parameterName": f"neodash_{parameter}"}
    return _card(title, "select", query, place, settings=settings | {"helperText": "Type to search"})


def dashboard(run: Run | None) -> dict[str, Any]:
    """It opens on this run, and on its first member."""
    projection = (run and run.projection) or Projection()
    node = next((member.name for group in (run.groups if run else []) for member in group.members), None)
    caption = projection.show or projection.key or "(id)"
    captions = dict.fromkeys([*projection.node_labels, "KPlexMember"], caption) | {"KPlex": "rank"}
    compact = {"settings": {"compact": True}}
    cards = [
        _selector("Run", "dashboard/runs", "run", (0, 0, 6, 2)),
        _card("Members of the largest group", "value", "dashboard/size", (6, 0, 6, 2)),
        _card("Groups", "value", "dashboard/group-count", (12, 0, 5, 2)),
        _card("Proof", "value", "dashboard/proof", (17, 0, 7, 2), settings={"fontSize": 32}),
        _card("Groups", "table", "summary", (0, 2, 12, 6), **compact),
        _card("The first five groups", "graph", "dashboard/graph", (12, 2, 12, 6), selection=captions),
        _selector("Look up a member", "dashboard/nodes", "node", (0, 8, 6, 4)),
        _card("Its groups", "table", "of-node", (6, 8, 18, 4), **compact),
    ]
    parameters = {"neodash_run": run.name if run else "", "neodash_node": "" if node is None else str(node)}
    return {
        "title": "Tightest groups",
        "version": "2.4",
        "settings": {"pagenumber": 0, "editable": True, "fullscreenEnabled": True, "parameters": parameters},
        "parameters": {},
        "extensions": {"active": True, "activeReducers": []},
        "pages": [{"title": "Groups", "reports": cards}],
    }
