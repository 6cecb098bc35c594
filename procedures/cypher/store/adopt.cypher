// When an older release clears an unfinished run, it leaves behind the communities or levels that it does not know.
// Attach up to $limit such communities to a new staged run, so that purge.cypher deletes them.
MATCH (community:KPlexCommunity)
WHERE NOT EXISTS { (other)-[:FOUND_COMMUNITY|FOUND_LEVEL]->(community) WHERE other <> community }
WITH community LIMIT $limit
WITH collect(community) AS orphans WHERE size(orphans) > 0
CREATE (run:KPlexStaged)
FOREACH (community IN orphans | CREATE (run)-[:FOUND_COMMUNITY]->(community))
RETURN count(run) > 0 AS again
