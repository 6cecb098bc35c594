"""What format 1 stores must open in every later release. Never edit this Cypher: add a migration."""

import json

from stored import drop_run

PEOPLE = """
CREATE (a:Person {id: 1, name: 'Ann'}), (b:Person {id: 2, name: 'Bo'}), (c:Person {id: 3, name: 'Cy'}),
  (d:Person {id: 4, name: 'Di'}), (a)-[:KNOWS]->(b), (b)-[:KNOWS]->(c), (d)-[:KNOWS]->(a), (d)-[:KNOWS]->(b)
"""
RUNS = """
MATCH (a {id: 1}), (b {id: 2}), (c {id: 3})
SET a:KPlexMember, b:KPlexMember, c:KPlexMember
CREATE (:KPlexRun {name: 'old', schemaVersion: 1, createdAt: datetime('2026-12-20T12:00:00Z'), mode: 'find',
    model: 'plex', k: 2, algorithm: 'kpex', containing: [3], key: 'id', show: 'name', nodeLabels: ['Person'],
    relationshipTypes: ['KNOWS'], optimal: true, upperBound: 3, groupCount: 1, nodeCount: 4, relationshipCount: 4,
    computeMillis: 1, stages: '[{"name": "degeneracy", "engine": "numba", "seconds": 0.001, "nodes": 0, "edges": 0}]'})
  -[:FOUND]->(plex:KPlex {rank: 1, size: 3, edges: 2, density: 0.6667, connected: true, optimal: true}),
  (a)-[:IN_KPLEX {index: 0, innerDegree: 1, missing: [2], anchor: false}]->(plex),
  (b)-[:IN_KPLEX {index: 1, innerDegree: 2, missing: [], anchor: false}]->(plex),
  (c)-[:IN_KPLEX {index: 2, innerDegree: 1, missing: [0], anchor: true}]->(plex)
CREATE (:KPlexRun {name: 'listed', schemaVersion: 1, createdAt: datetime('2026-12-19T12:00:00Z'), mode: 'enumerate',
    model: 'plex', k: 1, minSize: 2, complete: false, groupCount: 1, nodeCount: 4, relationshipCount: 4,
    computeMillis: 0, stages: '[]'})
  -[:FOUND]->(pair:KPlex {rank: 1, size: 2, edges: 1, density: 1.0, connected: true}),
  (b)-[:IN_KPLEX {index: 0, innerDegree: 1, missing: [], anchor: false}]->(pair),
  (c)-[:IN_KPLEX {index: 1, innerDegree: 1, missing: [], anchor: false}]->(pair)
"""


def test_a_format_1_run_opens_whole(kplex, neo, db, tmp_path):
    neo.rows(PEOPLE)
    before = neo.snapshot()
    neo.rows(RUNS)
    [group] = json.loads(kplex("runs", "show", "old", "--json", env=neo.env).stdout)["groups"]
    assert (group["members"], group["captions"]) == ([1, 2, 3], ["Ann", "Bo", "Cy"])
    assert [(row["caption"], row["links"]) for row in db.query("fringe", run="old")] == [("Di", 2)]
    kplex("report", "-o", tmp_path / "old.html", env=neo.env)
    page = (tmp_path / "old.html").read_text()
    assert "The largest 2-plex around 3 has 3 members" in page
    assert "The listing was cut short" in page
    for name in ("old", "listed"):
        drop_run(db, name)
    assert neo.snapshot() == before


def test_a_run_of_an_unknown_algorithm_opens(kplex, neo, tmp_path):
    neo.rows(PEOPLE)
    neo.rows(RUNS)
    neo.rows("MATCH (run:KPlexRun {name: 'old'}) SET run.algorithm = 'later'")
    assert "has 3 members" in kplex("runs", "show", "old", env=neo.env).stdout
    kplex("report", "-o", tmp_path / "all.html", env=neo.env)
    assert "has 3 members" in (tmp_path / "all.html").read_text()
