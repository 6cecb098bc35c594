// A row for each member of each group.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)<-[membership:IN_KPLEX]-(node)
RETURN group.rank AS rank, group.size AS size,
  CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member, node[run.show] AS caption,
  membership.innerDegree AS innerDegree, membership.anchor AS anchor
ORDER BY rank, membership.index
