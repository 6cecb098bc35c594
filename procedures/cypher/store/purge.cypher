// Delete retired and abandoned runs in batches: up to $limit memberships, $limit other relationships, and $limit groups
// or communities.
// A node keeps KPlexMember while it is in any run that labels its members. It keeps a --write-property while a
// published run owns that property.
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND|FOUND_COMMUNITY|FOUND_LEVEL]->(holder)<-[membership:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node)
  WHERE run.token IS NULL
  WITH holder, membership, node LIMIT $limit
  DELETE membership
  WITH holder, node
  CALL (holder, node) {
    WITH holder.writeProperty AS property
    WHERE property IS NOT NULL AND NOT EXISTS { (:KPlexRun {writeProperty: property}) }
    SET node[property] = null
  }
  WITH collect(DISTINCT CASE WHEN holder:KPlex THEN node END) AS nodes
  UNWIND nodes AS node
  WITH node WHERE NOT EXISTS { (node)-[:IN_KPLEX]->(:KPlex)<-[:FOUND]-(other) WHERE coalesce(other.memberLabel, true) }
  REMOVE node:KPlexMember
}
// Memberships are deleted in the order of their groups or communities (`holder`), so the first holders empty first.
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND|FOUND_COMMUNITY|FOUND_LEVEL]->(holder) WHERE run.token IS NULL
  WITH holder LIMIT $limit
  MATCH (holder)-[tie:KPLEX_EVIDENCE|CORE_OF|PART_OF]-()
  WITH DISTINCT tie LIMIT $limit
  DELETE tie
}
CALL () {
  MATCH (run:KPlexStaged)-[:FOUND|FOUND_COMMUNITY|FOUND_LEVEL]->(holder) WHERE run.token IS NULL
  WITH holder LIMIT $limit
  WITH holder WHERE NOT EXISTS { (holder)-[:IN_KPLEX|IN_KPLEX_COMMUNITY|KPLEX_EVIDENCE|CORE_OF|PART_OF]-() }
  DETACH DELETE holder
}
CALL () {
  MATCH (run:KPlexStaged)
  WHERE run.token IS NULL AND NOT EXISTS { (run)-[:FOUND|FOUND_COMMUNITY|FOUND_LEVEL]->() }
  DETACH DELETE run
}
RETURN EXISTS { (run:KPlexStaged WHERE run.token IS NULL) } AS again
