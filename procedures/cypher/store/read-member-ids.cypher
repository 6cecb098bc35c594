// The node ids of the members of the run called $run, split into lists of up to about $most.
// Each list comes with its community's id, or null for a group.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(found)
WHERE found:KPlexCommunity OR run.mode <> 'communities'
WITH found, found.size / $most + 1 AS parts
UNWIND range(0, parts - 1) AS part
RETURN found.id AS community, COLLECT {
  // Taking the id modulo a prime first spreads evenly spaced ids over all parts.
  MATCH (found)<-[:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node) WHERE id(node) % 10007 % parts = part RETURN id(node)
} AS ids
