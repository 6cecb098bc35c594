// The members of a run's first five groups, with the projected relationships among them.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(group:KPlex)<-[membership:IN_KPLEX]-(node)
WHERE group.rank <= 5
RETURN group, membership, node, COLLECT {
  MATCH (node)-[link]->(other)-[:IN_KPLEX]->(group)
  WHERE run.viaLabels IS NULL AND run.query IS NULL
    AND (run.relationshipTypes IS NULL OR type(link) IN run.relationshipTypes)
  RETURN link
} AS links
