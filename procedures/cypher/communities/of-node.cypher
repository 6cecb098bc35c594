// The community of one node. $node is that node's value of the run's key.
// In Neo4j Browser, first:  :params {run: 'social', node: 'Ann'}
MATCH (run:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)<-[:IN_KPLEX_COMMUNITY]-(node)
WITH run, community, node, CASE WHEN run.key IS NULL THEN elementId(node) ELSE node[run.key] END AS member
// A numeric key matches whether $node is given as a number or as text.
WHERE member = $node OR member = toString($node)
  OR member = CASE WHEN toString($node) =~ '[-+]?[0-9]+' THEN toIntegerOrNull($node) ELSE toFloatOrNull($node) END
RETURN community.id AS communityId, member, node[run.show] AS caption,
  community IN [(node)-[:IN_KPLEX]->()-[:CORE_OF]->(of) | of] AS inCore, community.name AS name, community.size AS size
