// The members of a run's first five groups, with the links that its search saw among them, or with what they share.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)<-[membership:IN_KPLEX]-(node)
WHERE group.rank <= 5
RETURN group, membership, node, COLLECT {
  MATCH (node)-[link]->(other)-[theirs:IN_KPLEX]->(group)
  WHERE run.viaLabels IS NULL AND run.query IS NULL
    AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
    AND coalesce(theirs.index IN membership.linked, NOT theirs.index IN membership.missing)
  RETURN link
} AS links, COLLECT {
  MATCH path = (node)-[link]-(shared), (group)-[evidence:KPLEX_EVIDENCE]->(shared)
  WHERE membership.index IN evidence.members AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
  RETURN path
} AS evidence
