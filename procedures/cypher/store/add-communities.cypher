// Add $communities to the staged run. `communities` pairs their ids with their elementIds.
MATCH (run:KPlexStaged {token: $token})
UNWIND $communities AS given
CREATE (run)-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
SET community = given
RETURN collect([community.id, elementId(community)]) AS communities
