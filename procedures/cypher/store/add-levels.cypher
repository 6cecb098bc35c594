// Add the communities of the other levels, in $rows, to the staged run.
// Release 0.2.0 deletes any community that no FOUND_COMMUNITY leads to, so each gets one from itself.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS given
CREATE (run)-[:FOUND_LEVEL]->(community:KPlexCommunity)-[:FOUND_COMMUNITY]->(community)
SET community = given.properties
WITH collect([given.key, elementId(community)]) AS made
RETURN made, CASE WHEN size(made) <> size($rows) THEN 'cleared' END AS problem
