// Members that are linked to a node in another group, where that node is not also in the member's own group.
// Returns no rows for a run from --query, whose links are not stored in the database.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})
WITH run, {{parts/conditions}} AS conditions
MATCH (run)-[:FOUND]->(group:KPlex) WHERE run.query IS NULL
CALL (run, conditions, group) {
  MATCH (group)<-[:IN_KPLEX]-(node)
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, conditions, node) {
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND {{parts/in-projection}}
      AND EXISTS { (other)-[:IN_KPLEX]->() }
    {{parts/linked}}
  }
  WITH node, other
  WHERE NOT other:KPlex|KPlexCommunity AND NOT EXISTS { (other)-[:IN_KPLEX]->(group) }
  MATCH (other)-[:IN_KPLEX]->(otherGroup:KPlex)<-[:FOUND]-(run)
  RETURN node, otherGroup, count(other) AS links
}
RETURN group.rank AS rank, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member,
  node[run.show] AS caption, otherGroup.rank AS otherRank, links
ORDER BY rank, otherRank, links DESC, member
