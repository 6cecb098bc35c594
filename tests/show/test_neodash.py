"""The dashboard, run as NeoDash 2.4.11 runs it, and checked against NeoDash's undocumented limits."""

import itertools
import json
import re

import networkx as nx
import rings
import samples
import servers

import kplex_graphdb as kp
from kplex_graphdb.show.neodash.pages import dashboard

BLANK = dashboard(None)
CARDS = {card["id"]: card for page in BLANK["pages"] for card in page["reports"]}
# A server plans a statement again for text of 0, 1, up to 10 or up to 100 letters, so the tests keep to one length.
ODD = "'ö\" 组 $run"
STALE = "4:a-group-of-a-dropped-run:1"
HUB = 'Box "7", {"node": "x", "degree": 9} ü\\'
ACCOUNTS = {"node_labels": "Account", "key": "account", **rings.OPTIONS}
RED = "#e4572e"
DASH = "\N{EN DASH}"


def test_the_cards_fill_each_page_at_sizes_that_neodash_keeps():
    assert [page["title"] for page in BLANK["pages"]] == ["Overview", "Groups", "Rings", "Communities"]
    assert len(CARDS) == sum(len(page["reports"]) for page in BLANK["pages"])
    for cards in (page["reports"] for page in BLANK["pages"]):
        cells = [
            cell
            for c in cards
            for cell in itertools.product(range(c["x"], c["x"] + c["width"]), range(c["y"], c["y"] + c["height"]))
        ]
        assert sorted(cells) == list(itertools.product(range(24), range(max(y for _, y in cells) + 1)))
        assert cards[0]["settings"]["parameterName"] == "neodash_run"
        assert all(card["width"] >= 4 and card["height"] >= 2 for card in cards)
        assert all(card["height"] == 3 for card in cards if card["type"] == "table")  # five rows, however high it is


def test_parameters_and_actions_are_as_neodash_needs_them():
    parameters = BLANK["settings"]["parameters"]
    assert parameters == {"neodash_run": "", "neodash_node": "", "neodash_choice": ""}
    assert BLANK["extensions"]["actions"] == BLANK["extensions"]["styling"] == {"active": True}
    pages = [f"{number}/{page['title']}" for number, page in enumerate(BLANK["pages"])]
    for card in CARDS.values():
        given = {*parameters, "input"} if card["type"] == "select" else set(parameters)
        assert set(re.findall(r"\$(\w+)", card["query"])) <= given and "{{" not in card["query"]
        if card["type"] not in ("select", "value"):  # NeoDash's own words sound like a fault, and it wraps none
            assert 0 < max(map(len, card["settings"]["noDataMessage"].split("\n"))) <= 5 * card["width"]
        for rule in card["settings"].get("actionsRules", []):
            assert rule["field"] == ""
            if rule["customization"] == "set page":
                assert rule["value"] in pages
            else:
                assert f"neodash_{rule['customizationValue']}" in parameters


def test_every_statement_is_used():
    folder = servers.ROOT / "procedures" / "cypher" / "dashboard"
    texts = {path.relative_to(folder).with_suffix("").as_posix(): path.read_text() for path in folder.rglob("*.cypher")}
    included = set(re.findall(r"\{\{dashboard/(.*?)\}\}", "".join(texts.values())))
    shown = {name.split(":")[1] for name in CARDS}
    assert [name for name in texts if name not in included and name.replace("/", "-") not in shown] == []


class Screen:
    """What the cards show. Every parameter is text: NeoDash would turn a number into a float.

    The options before each statement only spare the server from planning it again.
    """

    def __init__(self, neo, run, node="nobody", choice=STALE):
        self.neo, self.parameters = neo, {"neodash_run": run, "neodash_node": node, "neodash_choice": choice}

    def rows(self, name, typed="no name"):
        card = next(card for key, card in CARDS.items() if key.endswith(f":{name}"))
        given = {key: value for key, value in (self.parameters | {"input": typed}).items() if key in card["query"]}
        rows = self.neo.rows(f"CYPHER replan=skip expressionEngine=interpreted {card['query']}", **given)
        _check(card, rows)
        return rows

    def value(self, name):
        return self.table(name)[0][0]

    def table(self, name):
        return [tuple(value for column, value in row.items() if column != "__choice") for row in self.rows(name)]

    def click(self, name, row):
        self.parameters["neodash_choice"] = self.rows(name)[row]["__choice"]
        return self

    def picture(self, name):
        """The heading, the colour of each node, and that of each link."""
        [row] = self.rows(name)
        heading, *dots = row["nodes"]
        names = {dot["identity"]: dot["properties"]["name"] for dot in dots}
        links = {frozenset((names[to["start"]], names[to["end"]])): to["properties"]["color"] for to in row["links"]}
        colours = {dot["properties"]["name"]: dot["properties"]["color"] for dot in dots}
        return heading["properties"]["name"], colours, links

    def filled(self):
        """Runs every card, and gives the tables, charts and pictures that have something to show."""
        kinds = {key.split(":")[1]: card["type"] for key, card in CARDS.items()}
        return {name for name, kind in kinds.items() if self.rows(name) and kind not in ("select", "value")}


def _check(card, rows):
    settings = card["settings"]
    assert len(rows) <= {"value": 1, "bar": 30}.get(card["type"], 1000)
    assert all(value is not None for row in rows for value in row.values()), card["id"]  # it would print "null"
    if card["type"] == "value":  # never wrapped; in a window 1366 wide, a column is 52 pixels and a letter half as wide
        lines = str(*rows[0].values()).split("\n")
        assert max(map(len, lines)) * settings["fontSize"] * 0.47 <= 52 * card["width"] - 35, lines
        assert len(lines) * (settings["fontSize"] + 8) <= 130, lines
    elif card["type"] == "table" and rows:
        assert len(json.loads(settings["columnWidths"])) == len(set(rows[0]) - {"__choice"})
        assert {rule["field"] for rule in settings["styleRules"]} <= set(rows[0])
        assert bool(settings["actionsRules"]) == isinstance(rows[0].get("__choice"), str)
    elif card["type"] == "bar" and rows:
        assert list(rows[0]) == [card["selection"]["index"], card["selection"]["value"]]
    elif card["type"] == "graph" and rows:
        places = [node["identity"] for node in rows[0]["nodes"]]
        assert len({settings["nodePositions"][place] for place in places}) == len(places)
        assert all(node["properties"][card["selection"][node["labels"][-1]]] for node in rows[0]["nodes"])
        assert all(link["type"] and {link["start"], link["end"]} <= set(places) for link in rows[0]["links"])


def test_every_card_on_every_kind_of_run(kplex, neo, db, tmp_path):
    """It is one test, so that each server plans each statement once."""
    assert Screen(neo, "no run").value("overview-answer").startswith("Choose a run.")
    neo.add(
        [*samples.clique("abcd"), ("e", "a"), ("e", "b"), ("e", "c"), ("f", "a"), ("f", "e"), *samples.clique("xyz")]
    )
    neo.add(nx.les_miserables_graph().edges, "Character", "MEETS")
    neo.add(samples.clique(range(45)), "Number", "NEXT")
    neo.rows("MATCH (n:Number) SET n.title = 'No. ' + toString(n.name)")
    rings.create(neo, [row | {"Address": HUB} if row["account"][0] == "B" else row for row in rings.story()])
    people, accounts = db.project(node_labels="Person", key="name"), db.project(**ACCOUNTS)
    db.write(kp.find(people, 2, top="all", min_size=3), ODD, member_label=False)
    db.write(kp.find(people, 2, min_size=9), "none")
    kplex(
        "enumerate", "--label", "Person", "--key", "name", "-k", 1, "--min-size", 3, "--write", "listing", env=neo.env
    )
    db.write(kp.find(db.project(node_labels="Person"), 2, model="club"), "club")
    db.write(kp.find(db.project(node_labels="Number", key="name", show="title"), 1), "2024")
    db.write(kp.find(accounts, 2, top="all"), "rings")
    db.write(kp.find(accounts, 2, top="all"), "released")
    neo.rows(  # what the first release did not store
        "MATCH (run:KPlexRun {name: 'released'})-[:FOUND]->(group)-[evidence:KPLEX_EVIDENCE]->() "
        "DELETE evidence REMOVE group.singleSource, run.skipped, run.skippedCount"
    )
    found = kp.find_communities(db.project(node_labels="Character", key="name"))
    db.write(found, "novel")

    _check_which_cards_are_filled(neo)
    _check_groups(neo)
    _check_other_groups(neo)
    _check_rings(neo)
    _check_communities(neo, found)
    _check_the_selector(neo)
    _check_where_it_opens(kplex, neo, db, tmp_path / "dashboard.json")
    _check_later_changes(neo)


def _check_which_cards_are_filled(neo):
    groups = {"overview-leading", "groups-picture", "groups-table", "groups-members", "groups-sizes"}
    evidence = {f"rings-{name}" for name in ("table", "evidence", "picture", "members", "skipped")}
    communities = {f"communities-{name}" for name in ("table", "picture", "cores", "members", "sizes")}
    expected = {
        **dict.fromkeys([ODD, "listing"], groups | {"groups-fringe"}),
        **dict.fromkeys(["club", "2024", "released"], groups),
        **{run: set() for run in ("none", "dropped")},
        "rings": groups | evidence,
        "novel": groups | communities | {"groups-fringe"},
    }
    assert {run: Screen(neo, run).filled() for run in expected} == expected
    assert Screen(neo, ODD).value("rings-about").startswith("This run has no rings")
    assert Screen(neo, "released").value("rings-about").startswith("This run was stored without evidence.")
    assert Screen(neo, "rings").value("communities-about").startswith("This run has groups, not communities.")
    assert Screen(neo, "none").value("overview-answer").startswith("No group of 9 or more was found among the 9 nodes")
    assert {Screen(neo, ODD).value(name) for name in ("rings-count", "communities-count", "communities-share")} == {
        DASH
    }


def _check_groups(neo):
    assert Screen(neo, ODD, node="").table("overview-search") == []
    screen = Screen(neo, ODD, node=" X ")
    assert screen.value("overview-answer").startswith("2 groups hold 8 of the 9 nodes that were searched.\n")
    numbers = [screen.value(f"overview-{name}") for name in ("count", "largest", "share", "proof")]
    assert numbers == [2, 5, "89%", "Proved the largest"]
    assert [row[:3] for row in screen.table("groups-table")] == [(1, 5, 1), (2, 3, 0)]
    assert screen.table("groups-sizes") == [("3", 1), ("4", 0), ("5", 1)]
    assert {row[1]: row[3] for row in screen.table("groups-members")} == {"a": "", "b": "", "c": "", "d": "e", "e": "d"}
    assert Screen(neo, ODD, choice="").table("groups-members") == screen.table("groups-members")
    assert screen.table("groups-fringe") == [(1, "f", 2, 5)]
    heading, dots, links = screen.picture("groups-picture")
    assert (heading, set(dots), len(links)) == ("Group 1: 5 members with 9 of 10 possible links", set("abcde"), 10)
    assert [pair for pair, colour in links.items() if colour == RED] == [{"d", "e"}]

    assert screen.table("overview-search") == [("x", "Group 2", 3)]
    assert set(screen.click("overview-search", 0).picture("groups-picture")[1]) == set("xyz")
    assert screen.table("groups-fringe") == screen.table("communities-search") == []
    screen.parameters["neodash_run"] = "listing"  # NeoDash cannot reset the choice
    assert screen.picture("groups-picture")[0].startswith("Group 1: 4 members")


def _check_other_groups(neo):
    listing = Screen(neo, "listing", node="a ")
    assert [listing.value(f"overview-{name}") for name in ("share", "proof")] == ["100%", "The list is complete"]
    assert "9 of the 9 nodes of the graph" in listing.value("overview-answer")
    assert [row[2] for row in listing.table("overview-search")] == [4, 4, 3]
    _, dots, links = Screen(neo, "club").picture("groups-picture")
    assert (set(dots), len(links)) == (set("abcdef"), 11) and RED not in links.values()
    numbers = Screen(neo, "2024", node="4 ")
    assert [row[0] for row in numbers.table("overview-search")[:2]] == ["No. 4 (4)", "No. 14 (14)"]
    assert numbers.picture("groups-picture")[0] == "Group 1: 45 members with 990 of 990 possible links (40 drawn)"
    assert numbers.value("overview-answer").startswith("1 group holds 45 of the 45 nodes")
    assert numbers.table("overview-leading")[0][2].endswith(" and 33 more")


def _check_rings(neo):
    screen = Screen(neo, "rings")
    assert [screen.value(f"rings-{name}") for name in ("count", "single-source", "skipped-count")] == [1, 1, 1]
    assert screen.value("overview-proof") == "Proved the largest,\nwith 1 node skipped"
    assert screen.table("rings-table") == [(2, "Ring", 5, "10 Phone"), (1, "Single-source", 6, "1 Address")]
    assert [row[0] for row in screen.table("overview-leading")] == ["Group 2", "Group 1"]
    assert screen.table("rings-skipped") == [("Address", HUB, 30, 20)]
    phones = {value: having for (label, value), having in rings.holders(rings.story()).items() if label == "Phone"}
    pairs = {frozenset((phone, account)) for phone, having in phones.items() for account in having}
    heading, _, links = screen.picture("rings-picture")
    assert (heading, set(links)) == ("Group 2, a ring: 5 members share 10 things", pairs)
    assert {row[1]: set(row[2]) for row in screen.table("rings-evidence")} == phones
    assert {frozenset((row[1], phone)) for row in screen.table("rings-members") for phone in row[3]} == pairs
    assert screen.click("rings-table", 1).table("rings-evidence") == [(["Address"], "12 Elm Street", ["all 6"], 0)]
    assert len(Screen(neo, "released").picture("groups-picture")[2]) == 15


def _check_communities(neo, found):
    screen, theirs = Screen(neo, "novel", node="cosette"), found.communities[found.membership["Cosette"] - 1]
    numbers = [screen.value(f"communities-{name}") for name in ("count", "share", "modularity")]
    assert numbers == [len(found.communities), "100%", str(round(found.modularity, 2))]
    assert "communities hold 77 of the 77 nodes" in screen.value("overview-answer")
    assert [row[:3] for row in screen.table("communities-table")] == [(c.id, c.name, c.size) for c in found.communities]
    assert screen.table("communities-sizes") == [(str(each.id), each.size) for each in found.communities]
    where = [("Cosette", f"Community {theirs.id}", theirs.size)]
    assert screen.table("communities-search") == screen.table("overview-search") == where
    members = {row[1]: row[2] for row in screen.click("communities-search", 0).table("communities-members")}
    assert set(members) == set(theirs.members)
    assert sum(row[1] for row in screen.table("communities-cores")) == sum(map(bool, members.values()))
    links = screen.picture("communities-picture")[2]
    assert set(links) == set(map(frozenset, nx.les_miserables_graph().subgraph(members).edges))
    assert f" of community {theirs.id}: " in screen.picture("groups-picture")[0]
    assert screen.click("communities-cores", 0).table("communities-members")[0][0] == theirs.id


def _check_the_selector(neo):
    screen = Screen(neo, "rings")
    assert screen.rows("runs", typed='Ö"')[0] == {"value": ODD}
    assert (
        len(screen.rows("runs", typed="rings")) == len(screen.rows("runs", typed="")) == 8
    )  # it asks with the chosen name
    neo.rows("MATCH (run:KPlexRun {name: 'none'}) SET run.name = 'http logs'")
    assert len(screen.rows("runs")) == 7  # choosing that one would break every card


def _check_where_it_opens(kplex, neo, db, path):
    kplex("report", "--format", "neodash", "-o", path, env=neo.env)
    made = {"novel": json.loads(path.read_text())}  # the newest
    for name in ("rings", ODD):
        kplex("report", "--format", "neodash", "-o", path, "--", name, env=neo.env)
        made[name] = json.loads(path.read_text())
    for run, page, place in (
        ("novel", "Communities", "Community"),
        ("rings", "Rings", "Group 2"),
        (ODD, "Overview", "Group 1"),
    ):
        settings = made[run]["settings"]
        assert (made[run]["version"], settings["parameters"]["neodash_run"]) == ("2.4", run)
        assert made[run]["pages"][settings["pagenumber"]]["title"] == page
        assert Screen(neo, run, settings["parameters"]["neodash_node"]).table("overview-search")[0][1].startswith(place)


def _check_later_changes(neo):
    screen, change = Screen(neo, ODD), "MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group) SET "
    neo.rows(change + "run.optimal = false, run.nodeCount = 1234567", run=ODD)
    assert screen.value("overview-proof") == "Proved the largest, but\nthe list was cut short"
    assert "of the 1,234,567 nodes" in screen.value("overview-answer") and screen.value("overview-share") == "< 1%"
    neo.rows(change + "group.optimal = false, run.upperBound = 7", run=ODD)
    assert screen.value("overview-proof") == "Not proved: a group may\nhave up to 7 members"
    neo.rows(change + "group.size = CASE group.rank WHEN 1 THEN 22 ELSE 3 END", run=ODD)
    bands = screen.table("groups-sizes")
    assert (bands[0], bands[-2:]) == (("3", 1), [("15\N{EN DASH}19", 0), ("20\N{EN DASH}22", 1)])
    neo.rows("MATCH (n) WHERE n.name = 'd' OR n.value = $hub DETACH DELETE n", hub=HUB)
    assert screen.picture("groups-picture")[0].endswith("(4 drawn)")
    assert Screen(neo, "rings").table("rings-skipped") == [("", "(deleted since)", 30, 20)]
