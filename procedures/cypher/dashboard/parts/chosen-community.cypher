// The chosen community: the one that was clicked, or the community of the clicked core, or else the largest.
MATCH (run:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
WITH run, community
ORDER BY $choice IN [elementId(community)] + [(community)<-[:CORE_OF]-(core) | elementId(core)] DESC, community.id LIMIT 1
