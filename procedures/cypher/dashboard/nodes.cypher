// The members of a run whose key or caption holds what has been typed.
MATCH (run:KPlexRun {name: $run})-[:FOUND]->(:KPlex)<-[:IN_KPLEX]-(node)
WITH DISTINCT toStringOrNull(CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END) AS value,
  toStringOrNull(node[run.show]) AS caption
WITH value, coalesce(caption + ' (' + value + ')', value) AS display
WHERE toLower(display) CONTAINS toLower($input)
RETURN value, display ORDER BY display LIMIT 50
