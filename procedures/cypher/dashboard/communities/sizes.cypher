// The sizes of a run's largest communities.
MATCH (:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
WITH community ORDER BY community.id LIMIT 20
RETURN toString(community.id) AS Community, community.size AS Members
