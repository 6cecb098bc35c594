// Delete up to $limit memberships, pieces of evidence, groups and runs that were retired or abandoned.
// Repeat it until nothing is left. A node keeps KPlexMember while a run that labels its members holds it.
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND]->(:KPlex)<-[membership:IN_KPLEX]-(node)
  WHERE run.token IS NULL
  WITH membership, node LIMIT $limit
  DELETE membership
  WITH collect(DISTINCT node) AS nodes
  UNWIND nodes AS node
  WITH node WHERE NOT EXISTS { (node)-[:IN_KPLEX]->(:KPlex)<-[:FOUND]-(other) WHERE coalesce(other.memberLabel, true) }
  REMOVE node:KPlexMember
}
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND]->(:KPlex)-[evidence:KPLEX_EVIDENCE]->()
  WHERE run.token IS NULL
  WITH evidence LIMIT $limit
  DELETE evidence
}
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND]->(group:KPlex)
  WHERE run.token IS NULL AND NOT EXISTS { (group)-[:IN_KPLEX|KPLEX_EVIDENCE]-() }
  WITH group LIMIT $limit
  DETACH DELETE group
}
CALL () {
  MATCH (run:KPlexStaged)
  WHERE run.token IS NULL AND NOT EXISTS { (run)-[:FOUND]->(:KPlex) }
  DETACH DELETE run
}
RETURN COUNT { (run:KPlexStaged WHERE run.token IS NULL) } AS left
