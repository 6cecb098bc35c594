// Release 0.1.0 clears an unfinished run and leaves its communities. Give up to $limit of those a run to be swept with.
MATCH (community:KPlexCommunity) WHERE NOT EXISTS { ()-[:FOUND_COMMUNITY]->(community) }
WITH community LIMIT $limit
WITH collect(community) AS orphans WHERE size(orphans) > 0
CREATE (run:KPlexStaged)
FOREACH (community IN orphans | CREATE (run)-[:FOUND_COMMUNITY]->(community))
RETURN count(run) AS adopted
