// A row for each community.
// In Neo4j Browser, first:  :param run => 'social'
MATCH (:KPlexRun {name: $run})-[:FOUND_COMMUNITY]->(community:KPlexCommunity)
WITH community ORDER BY community.id
CALL (community) { MATCH (community)<-[:CORE_OF]-(core) RETURN count(core) AS cores, max(core.size) AS largestCore }
RETURN community.id AS communityId, community.name AS name, community.size AS size, community.edges AS edges,
  community.conductance AS conductance, cores, largestCore
