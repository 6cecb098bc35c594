// Add the communities of the other levels, in $rows, to the staged run.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS given
CREATE (run)-[:FOUND_LEVEL]->(community:KPlexCommunity)
SET community = given.properties
WITH collect([given.key, elementId(community)]) AS made
RETURN made, CASE WHEN size(made) <> size($rows) THEN 'cleared' END AS problem
