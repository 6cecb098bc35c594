// The groups of the run called $run, each with its members in the order of their index.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)
RETURN properties(group) AS group, COLLECT {
  MATCH (group)<-[membership:IN_KPLEX]-(node)
  RETURN membership {
    .*,
    id: elementId(node),
    member: CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END,
    caption: node[run.show]
  } ORDER BY membership.index
} AS members
