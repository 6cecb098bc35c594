// Each pair of groups that share members, with those members.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
CALL (run, group) {
  MATCH (group)<-[membership:IN_KPLEX]-(node)-[:IN_KPLEX]->(other:KPlex)<-[:FOUND]-(run)
  WHERE group.rank < other.rank
  WITH other, node ORDER BY membership.index
  RETURN other, collect(node) AS nodes
}
RETURN group.rank AS rank, other.rank AS otherRank, size(nodes) AS shared,
  [node IN nodes | CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END] AS members,
  CASE WHEN run.show IS NOT NULL THEN [node IN nodes | node[run.show]] END AS captions
ORDER BY rank, otherRank
