"""What format 2 stores must open in every later release. Never edit this Cypher: add a migration."""

import json

import networkx as nx
from stored import drop_run

PEOPLE = """
CREATE (a:Person {id: 1, name: 'Ann'}), (b:Person {id: 2, name: 'Bo'}), (c:Person {id: 3, name: 'Cy'}),
  (d:Person {id: 4, name: 'Di'}), (e:Person {id: 5, name: 'Ed'}), (phone:Phone {value: '555'}),
  (a)-[:RATED {rating: 9}]->(b), (b)-[:RATED {rating: 8}]->(c), (c)-[:RATED {rating: 7}]->(a),
  (d)-[:RATED {rating: 6}]->(a), (d)-[:RATED {rating: 1}]->(b), (e)-[:RATED {rating: 5}]->(d),
  (a)-[:USES]->(phone), (e)-[:USES]->(phone)
"""
FILTERED = """
MATCH (n:Person) WHERE n.id <= 3 WITH n ORDER BY n.id WITH collect(n) AS members
CREATE (:KPlexRun {name: 'filtered', schemaVersion: 2, createdAt: datetime('2026-12-21T12:00:00Z'), mode: 'find',
    model: 'plex', k: 1, algorithm: 'kpex', key: 'id', show: 'name', nodeLabels: ['Person'],
    relationshipTypes: ['RATED'], nodeWhere: ['id < 5'], relWhere: ['rating >= 5'], minRels: 1,
    condition1: ['node', 'id', '<', 'toInteger', '5', '5', 'toString', '5', '5'],
    condition2: ['relationship', 'rating', '>=', 'toInteger', '5', '5', 'toString', '5', '5'],
    filters: '[{"name": "rel_where", "value": ["rating >= 5"], "unit": "relationship", "kept": 4, "left_out": 1}]',
    memberLabel: false, writeProperty: 'rank', optimal: true, upperBound: 3, groupCount: 1, nodeCount: 4,
    relationshipCount: 4, computeMillis: 1, stages: '[]'})
  -[:FOUND]->(group:KPlex {rank: 1, size: 3, edges: 3, density: 1.0, connected: true, optimal: true,
    writeProperty: 'rank'})
FOREACH (n IN members | SET n.rank = 1
  CREATE (n)-[:IN_KPLEX {index: n.id - 1, innerDegree: 2, missing: [], anchor: false}]->(group))
"""
COMMUNITIES = """
MATCH (n:Person) WITH collect(n) AS members
CREATE (run:KPlexRun {name: 'social', schemaVersion: 2, createdAt: datetime('2026-12-21T13:00:00Z'),
    mode: 'communities', model: 'plex', k: 3, minSize: 3, resolution: 1.0, key: 'id', show: 'name',
    nodeLabels: ['Person'], memberLabel: false, writeProperty: 'community', complete: true, assigned: 1.0,
    modularity: 0.0, littleStructure: true, communityCount: 1, groupCount: 1, nodeCount: 5, relationshipCount: 6,
    computeMillis: 1, stages: '[]'}),
  (run)-[:FOUND_COMMUNITY]->(community:KPlexCommunity {id: 1, name: 'Ann, Bo and 3 more', size: 5, edges: 6,
    conductance: 0.0, writeProperty: 'community'}),
  (run)-[:FOUND]->(core:KPlex {rank: 1, size: 3, edges: 3, density: 1.0, connected: true})-[:CORE_OF]->(community)
FOREACH (n IN members | SET n.community = 1 CREATE (n)-[:IN_KPLEX_COMMUNITY]->(community))
FOREACH (n IN [each IN members WHERE each.id <= 3] |
  CREATE (n)-[:IN_KPLEX {index: n.id - 1, innerDegree: 2, missing: [], anchor: false}]->(core))
"""
# Evidence needs only format 1, but was first stored by the same release.
EVIDENCE = """
MATCH (a:Person {id: 1}), (e:Person {id: 5}), (phone:Phone)
SET a:KPlexMember, e:KPlexMember
CREATE (:KPlexRun {name: 'rings', schemaVersion: 1, createdAt: datetime('2026-12-21T14:00:00Z'), mode: 'find',
    model: 'plex', k: 1, algorithm: 'kpex', key: 'id', nodeLabels: ['Person'], viaLabels: ['Phone'], minShared: 1,
    maxViaDegree: 2, skippedCount: 1,
    skipped: '[{"node": "4:x:9", "labels": ["Phone"], "caption": "999", "degree": 3}]',
    optimal: true, upperBound: 2, groupCount: 1, nodeCount: 5, relationshipCount: 1, computeMillis: 1, stages: '[]'})
  -[:FOUND]->(ring:KPlex {rank: 1, size: 2, edges: 1, density: 1.0, connected: true, optimal: true,
    singleSource: true}),
  (ring)-[:KPLEX_EVIDENCE {members: [0, 1], degree: 2}]->(phone),
  (a)-[:IN_KPLEX {index: 0, innerDegree: 1, missing: [], anchor: false}]->(ring),
  (e)-[:IN_KPLEX {index: 1, innerDegree: 1, missing: [], anchor: false}]->(ring)
"""


def test_a_format_2_run_opens_whole(kplex, neo, db, tmp_path):
    neo.rows(PEOPLE)
    before = neo.snapshot()
    for run in (FILTERED, COMMUNITIES, EVIDENCE):
        neo.rows(run)

    filtered = json.loads(kplex("runs", "show", "filtered", "--json", env=neo.env).stdout)
    assert (filtered["groups"][0]["captions"], filtered["filters"][0]["kept"]) == (["Ann", "Bo", "Cy"], 4)
    assert db.query("fringe", run="filtered") == []  # one of Di's two ratings fails the stored condition
    assert [row["caption"] for row in db.query("fringe", run="social")] == ["Di"]

    members = sorted((row["communityId"], row["member"], row["inCore"]) for row in db.query("members", run="social"))
    assert members == [(1, number, number <= 3) for number in range(1, 6)]
    kplex("report", "social", "-o", tmp_path / "social.graphml", env=neo.env)
    assert nx.read_graphml(tmp_path / "social.graphml").number_of_edges() == 6

    [row] = db.query("evidence", run="rings")
    assert (row["caption"], row["members"], row["degree"], row["singleSource"]) == ("555", [1, 5], 2, True)

    kplex("report", "-o", tmp_path / "all.html", env=neo.env)
    page = (tmp_path / "all.html").read_text()
    assert all(text in page for text in ("has 3 members", "1 community holds all 5 nodes", "the Phone 999 (3)"))
    for name in ("filtered", "social", "rings"):
        drop_run(db, name)
    assert neo.snapshot() == before
