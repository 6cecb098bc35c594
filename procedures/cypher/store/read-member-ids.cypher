// The ids of the members of the run called $run, in lists of about $most at most, each with its community's id if it has one.
MATCH (run:KPlexRun {name: $run})-[:FOUND|FOUND_COMMUNITY]->(found)
WHERE found:KPlexCommunity OR run.mode <> 'communities'
WITH found, found.size / $most + 1 AS parts
UNWIND range(0, parts - 1) AS part
RETURN found.id AS community, COLLECT {
  // By way of a prime, ids that come at even intervals still spread over all parts.
  MATCH (found)<-[:IN_KPLEX|IN_KPLEX_COMMUNITY]-(node) WHERE id(node) % 10007 % parts = part RETURN id(node)
} AS ids
