// A row for each group.
// In Neo4j Browser, first:  :param run => 'core'
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
WITH run, group, COLLECT { MATCH (group)<-[membership:IN_KPLEX]-(node) RETURN node ORDER BY membership.index } AS nodes
RETURN group.rank AS rank, group.size AS size, group.edges AS edges, group.density AS density,
  group.connected AS connected, group.optimal AS optimal,
  [node IN nodes | CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END] AS members,
  CASE WHEN run.show IS NOT NULL THEN [node IN nodes | node[run.show]] END AS captions, group.singleSource AS singleSource
ORDER BY rank
