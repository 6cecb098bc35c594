// A run's largest communities.
MATCH (:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
WITH community ORDER BY community.id LIMIT 1000
RETURN community.id AS Community, community.name AS Who, community.size AS Members,
  COUNT { (community)<-[:CORE_OF]-() } AS Cores, round(community.conductance, 2) AS Conductance,
  elementId(community) AS __choice
