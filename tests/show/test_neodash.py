import itertools
import json
import re

import samples

import kplex_graphdb as kp


def test_every_query_of_the_dashboard_runs(kplex, neo, db, tmp_path):
    neo.add(samples.clique("abcd") + samples.clique("xyz"))
    db.write(kp.find(db.project(node_labels="Person", key="name"), 1, top=2), "core", member_label=False)
    kplex("report", "--format", "neodash", "-o", tmp_path / "dashboard.json", env=neo.env)
    dashboard = json.loads((tmp_path / "dashboard.json").read_text())
    parameters, cards = dashboard["settings"]["parameters"], dashboard["pages"][0]["reports"]
    assert (dashboard["version"], parameters["neodash_run"]) == ("2.4", "core")
    rows = {card["id"]: neo.rows(card["query"], input="", **parameters) for card in cards}
    assert {name: len(found) for name, found in rows.items()} == {
        **dict.fromkeys(["dashboard-runs", "dashboard-size", "dashboard-group-count", "dashboard-proof", "of-node"], 1),
        "summary": 2,
        "dashboard-graph": 7,
        "dashboard-nodes": 7,
    }
    assert (rows["dashboard-size"], rows["dashboard-proof"]) == ([{"size": 4}], [{"proof": "Proved"}])
    assert sum(len(row["links"]) for row in rows["dashboard-graph"]) == 9
    assert {card["settings"]["parameterName"] for card in cards if card["type"] == "select"} == set(parameters)
    assert all(
        set(re.findall(r"\$(\w+)", card["query"])) <= set(parameters) for card in cards if card["type"] != "select"
    )
    cells = [
        cell
        for c in cards
        for cell in itertools.product(range(c["x"], c["x"] + c["width"]), range(c["y"], c["y"] + c["height"]))
    ]
    assert len(cells) == len(set(cells)) == 24 * 12
