// Add the communities in $rows to the staged run.
MATCH (run:KPlexStaged {token: $token})
UNWIND $rows AS given
CREATE (run)-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
SET community = given
WITH collect([community.id, elementId(community)]) AS made
RETURN made, CASE WHEN size(made) <> size($rows) THEN 'cleared' END AS problem
