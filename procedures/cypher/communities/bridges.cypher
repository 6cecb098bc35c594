// Members that are linked to a node in another community. `share` is the share of a member's links that go there.
// Returns no rows for a run from --query, whose links are not stored in the database.
// In Neo4j Browser, first:  :param run => 'social'
MATCH (run:KPlexRun {name: $run})
WITH run, {{parts/conditions}} AS conditions
MATCH (run)-[:FOUND_COMMUNITY]->(community:KPlexCommunity) WHERE run.query IS NULL
WITH run, conditions, community ORDER BY community.id
CALL (community) { MATCH (community)<-[:IN_KPLEX_COMMUNITY]-(node) RETURN node }
CALL (run, conditions, community, node) {
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, conditions, community, node) {
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND {{parts/in-projection}}
      AND NOT community IN [(other)-[:IN_KPLEX_COMMUNITY]->(theirs) | theirs]
    {{parts/linked}}
  }
  UNWIND [(other)-[:IN_KPLEX_COMMUNITY]->(theirs) | theirs] AS theirs
  WITH theirs, other WHERE theirs <> community AND run IN [(theirs)<-[:FOUND_COMMUNITY]-(owner) | owner]
  WITH theirs.id AS id, count(other) AS links
  WITH collect({id: id, links: links}) AS bridges WHERE size(bridges) > 0
  // All of its links are counted only now, since that holds all its neighbours in memory.
  CALL (run, conditions, node) {
    CALL (run, conditions, node) {
      MATCH (node)-[link]-(other) WHERE run.viaLabels IS NULL AND {{parts/in-projection}}
      {{parts/linked}}
    }
    WITH other WHERE other <> node
    RETURN count(other) AS total
  }
  UNWIND bridges AS bridge
  RETURN bridge.id AS otherCommunityId, bridge.links AS links, round(toFloat(bridge.links) / total, 6) AS share
  ORDER BY links DESC, otherCommunityId
}
RETURN community.id AS communityId, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member,
  node[run.show] AS caption, otherCommunityId, links, share
