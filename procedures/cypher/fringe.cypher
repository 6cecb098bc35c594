// Nodes outside a group that are linked to at least two of its members, and to at least a third of its members.
// Returns no rows for a run from --query, whose links are not stored in the database.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})
WITH run, {{parts/conditions}} AS conditions
MATCH (run)-[:FOUND]->(group:KPlex) WHERE run.query IS NULL
CALL (run, conditions, group) {
  MATCH (group)<-[:IN_KPLEX]-(node)
  // The nodes that the run's projection links to this member: directly, or through shared nodes.
  CALL (run, conditions, group, node) {
    WITH COUNT { (node)--() } > 20000 AS isHub
    MATCH (node)-[link]-(other)
    WHERE run.viaLabels IS NULL AND {{parts/in-projection}}
      // To save memory, keep a hub's neighbour only if it is also adjacent to a second member.
      AND (NOT isHub OR EXISTS { (other)--(second)-[:IN_KPLEX]->(group) WHERE second <> node })
    {{parts/linked}}
  }
  WITH node, other
  WHERE NOT other:KPlex|KPlexCommunity AND NOT EXISTS { (other)-[:IN_KPLEX]->(group) }
  WITH other, collect(node) AS nodes WHERE size(nodes) >= 2 AND 3 * size(nodes) >= group.size
  RETURN other, nodes
}
RETURN group.rank AS rank, group.size AS size,
  CASE WHEN run.key IS NULL THEN elementId(other) ELSE other[run.key] END AS outsider, other[run.show] AS caption, size(nodes) AS links,
  [node IN nodes | CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END] AS linkedTo
ORDER BY rank, links DESC, outsider
