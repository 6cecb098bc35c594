// A row for each member of each community.
// In Neo4j Browser, first:  :param run => 'social'
MATCH (run:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
WITH run, community ORDER BY community.id
CALL (community) { MATCH (community)<-[:IN_KPLEX_COMMUNITY]-(node) RETURN node }
RETURN community.id AS communityId, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member,
  node[run.show] AS caption, community IN [(node)-[:IN_KPLEX]->()-[:CORE_OF]->(of) | of] AS inCore
