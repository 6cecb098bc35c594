"""The dashboard's four pages. Every table card has height 3, which fits the five rows that NeoDash shows at a time."""

from typing import Any

from kplex_graphdb.data.run import Run
from kplex_graphdb.show.evidence import rings_first
from kplex_graphdb.show.neodash import cards
from kplex_graphdb.show.neodash.cards import CIRCLE, COLUMNS, Card, Place, bars, number, picture, table, text_card

_NO_GROUPS = "No groups in this run."
_NO_RINGS = "No rings with evidence in this run."
_MODULARITY = (
    "The share of links inside communities, minus the share expected by chance. "
    "In the table, **conductance** is the share of the members' links that leave it. Lower means better separated."
)


def dashboard(run: Run | None = None, first_page: str = "Overview") -> dict[str, Any]:
    """The dashboard as JSON data. It opens on a run that was read back, with one of its members in the search box."""
    pages = {"Overview": _overview(), "Groups": _groups(), "Rings": _rings(), "Communities": _communities()}
    members = (run.members(run.by_rank[rank]) for rank in rings_first(run.by_rank)) if run else iter(())
    node = next((each[0].name for each in members if each), None)
    parameters = {
        "neodash_run": run.stored.name if run and run.stored else "",
        "neodash_node": "" if node is None else str(node),
        "neodash_choice": "",
    }
    return {
        "title": "Groups, rings and communities",
        "version": "2.4",
        "settings": {"pagenumber": list(pages).index(first_page), "editable": False, "parameters": parameters},
        "parameters": {},
        "extensions": {"active": True, "activeReducers": [], "actions": {"active": True}, "styling": {"active": True}},
        "pages": [
            {"title": title, "reports": [card | {"id": f"{title.lower()}:{card['id']}"} for card in page]}
            for title, page in pages.items()
        ],
    }


def _top(about: str) -> list[Card]:
    """The run selector and the "About this page" card. They leave room for three number cards in the top row."""
    return [cards.run_selector(Place(0, 0, 4, 2)), text_card("About this page", about, Place(4, 0, 8, 2))]


def _search(name: str, y: int, empty: str) -> list[Card]:
    return [
        cards.search_box(Place(0, y, 4, 3)),
        table("Search results", name, Place(4, y, 8, 3), [4, 5, 3], empty, link="Is in"),
    ]


def _group_picture(y: int) -> Card:
    return picture("The chosen group: red links are missing", "groups/picture", Place(12, y, 12, 6), CIRCLE, _NO_GROUPS)


def _overview() -> list[Card]:
    leading = "Look at these first: click a row to draw it"
    return [
        cards.run_selector(Place(0, 0, 6, 2)),
        text_card("What was found", "overview/answer", Place(6, 0, 18, 2), 20),
        number("Groups or communities", "overview/count", Place(0, 2, 6, 2)),
        number("Members of the largest", "overview/largest", Place(6, 2, 6, 2)),
        number("Share of the nodes", "overview/share", Place(12, 2, 6, 2)),
        text_card("Proved?", "overview/proof", Place(18, 2, 6, 2), 20),
        table(leading, "overview/leading", Place(0, 4, 12, 3), [3, 2, 7], _NO_GROUPS, link="Found"),
        *_search("overview/search", 7, "No member of this run matches."),
        _group_picture(4),
    ]


def _groups() -> list[Card]:
    no_fringe = "No outsider has enough links into the group.\nA run from a Cypher query shows none."
    return [
        *_top("groups/about"),
        number("Groups", "groups/count", Place(12, 0, 4, 2)),
        number("Largest group", "groups/largest", Place(16, 0, 4, 2)),
        text_card("Proved?", "overview/proof", Place(20, 0, 4, 2), 14),
        table("Groups", "groups/table", Place(0, 2, 12, 3), [2, 2, 3, 7], _NO_GROUPS, link="Group"),
        table("Members of the chosen group", "groups/members", Place(0, 5, 12, 3), [2, 4, 2, 6], _NO_GROUPS),
        _group_picture(2),
        table("Outsiders close to the chosen group", "groups/fringe", Place(0, 8, 12, 3), [2, 5, 2, 3], no_fringe),
        bars("How many groups have each size", "groups/sizes", Place(12, 8, 12, 3), "Members", "Groups", _NO_GROUPS),
    ]


def _rings() -> list[Card]:
    single_source, none_skipped = ("Kind", "Single-source"), "This run records no skipped node."
    rings = "Rings, then single-source groups"
    return [
        *_top("rings/about"),
        number("Rings", "rings/count", Place(12, 0, 4, 2)),
        number("Single-source", "rings/single-source", Place(16, 0, 4, 2)),
        number("Skipped nodes", "rings/skipped-count", Place(20, 0, 4, 2)),
        table(rings, "rings/table", Place(0, 2, 12, 3), [2, 3, 2, 6], _NO_RINGS, link="Group", faint=single_source),
        table("Evidence for the chosen group", "rings/evidence", Place(0, 5, 12, 3), [2, 3, 7, 2], _NO_RINGS),
        picture("Members and what they share", "rings/picture", Place(12, 2, 12, 6), COLUMNS, _NO_RINGS),
        table("Members of the chosen group", "rings/members", Place(0, 8, 12, 3), [2, 3, 2, 7], _NO_RINGS),
        table("Skipped: shared by too many nodes", "rings/skipped", Place(12, 8, 12, 3), [2, 5, 3, 2], none_skipped),
    ]


def _communities() -> list[Card]:
    chosen, largest = "chosen community", "Members of the 20 largest communities"
    empty = "No communities in this run."
    to_groups: dict[str, Any] = {"link": "Core", "opens": "1/Groups"}
    return [
        *_top("communities/about"),
        number("Communities", "communities/count", Place(12, 0, 4, 2)),
        number("Nodes covered", "communities/share", Place(16, 0, 4, 2)),
        number("Modularity", "communities/modularity", Place(20, 0, 4, 2), description=_MODULARITY),
        table("Communities", "communities/table", Place(0, 2, 12, 3), [4, 9, 3, 3, 4], empty, link="Community"),
        *_search("communities/search", 5, "No member of a community matches."),
        picture(f"The {chosen}: a colour for each core", "communities/picture", Place(12, 2, 12, 6), CIRCLE, empty),
        table(f"Cores of the {chosen}", "communities/cores", Place(0, 8, 12, 3), [2, 2, 3, 7], empty, **to_groups),
        table(f"Members of the {chosen}", "communities/members", Place(12, 8, 12, 3), [2, 5, 2], empty),
        bars(largest, "communities/sizes", Place(0, 11, 24, 3), "Community", "Members", empty),
    ]
